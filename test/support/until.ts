import { setTimeout } from 'node:timers/promises';

/** Waits for `look` to give something true, and gives that. */
export async function until<Value>(look: () => Value | Promise<Value>): Promise<NonNullable<Value>> {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await setTimeout(10)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`This never came true: ${look}`);
}

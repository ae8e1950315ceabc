import type { Answer, Call } from './protocol.ts';
import { failureForWindow } from './wording.ts';

export type Handle = (name: string, params: unknown, signal: AbortSignal) => unknown;

/** The answering end of a channel: each call gets one reply or one failure, and an abort reaches its handler. */
export function answerCalls(handle: Handle, send: (answer: Answer) => void): (call: Call) => Promise<void> {
  const running = new Map<number, AbortController>();
  return async (call) => {
    if ('abort' in call) return running.get(call.abort)?.abort();
    const { id, name, params } = call;
    const controller = new AbortController();
    running.set(id, controller);
    try {
      send({ id, reply: await handle(name, params, controller.signal) });
    } catch (error) {
      send({ id, failure: failureForWindow(error) });
    } finally {
      running.delete(id);
    }
  };
}

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { scratchFolder } from './cli.ts';
import { connectPage } from './page-client.ts';
import { serve } from './serve.ts';

/** A page on a host of its own, both closed after the file's tests, and a way to write its inputs. */
export async function servedPage() {
  const folder = scratchFolder();
  const host = await serve(scratchFolder());
  const page = await connectPage(host.url);
  after(async () => {
    await page.close();
    await host.stop();
  });
  function write(name: string, text: string) {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  }
  return { page, write };
}

/** How quickly the app's service answers while it is busy. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { scratchFolder } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { serve, workerPids } from '../support/serve.ts';
import { smallStudy, withMedium } from '../support/small-study.ts';
import { until } from '../support/until.ts';

async function seconds(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** A million rows about the small study's fault. */
function writeTable(path: string) {
  appendFileSync(path, 'lon,lat,depth_km,vp_km_s,vs_km_s,density_g_cm3\n');
  for (let depth = 0; depth < 25; depth++) {
    const row = (n: number) =>
      `${19 + (n % 200) / 100},${Math.floor(n / 200) / 100 - 1},${depth},6,${3 + depth / 50},2.7\n`;
    appendFileSync(path, Array.from({ length: 40_000 }, (_, n) => row(n)).join(''));
  }
  return path;
}

export async function run() {
  const home = scratchFolder();
  const table = writeTable(join(home, 'table.csv'));
  const host = await serve(home, [table]);
  try {
    const page = await connectPage(host.url);
    let imported = false;
    let longestWait = 0;
    const importing = seconds(() => page.request('inspect', { path: table })).finally(() => (imported = true));
    for (; !imported; await setTimeout(20)) {
      longestWait = Math.max(longestWait, await seconds(() => page.request('recentStudies', {})));
    }
    const preparing = await seconds(() => page.request('prepare', { study: withMedium(smallStudy(), table) }));

    let solving: Promise<unknown> | undefined;
    const starting = await seconds(async () => {
      solving = page.request('solve', { study: withMedium(smallStudy('precise'), table) }).catch(() => {});
      await new Promise((resolve) => page.on('progress', resolve));
    });
    await setTimeout(500);
    const cancelling = await seconds(async () => {
      await Promise.all([page.request('cancel', {}), solving]);
      await until(() => !workerPids(host.pid, 'solver').length);
    });
    return [
      { name: 'App: import a table of a million rows', value: await importing, unit: 's' },
      { name: 'App: longest wait for the service meanwhile', value: longestWait, unit: 's' },
      { name: 'App: prepare a study on that table', value: preparing, unit: 's' },
      { name: 'App: from Solve to its first progress, on that table', value: starting, unit: 's' },
      { name: 'App: from Cancel to the end of the solver’s process', value: cancelling, unit: 's', target: '1 s' },
    ];
  } finally {
    await host.stop();
  }
}

/** `npm run bench [-- NAME...]`. Run nothing else meanwhile. */
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import type { Figure } from './whole-run.ts';

const BENCHMARKS = ['landers', 'paper', 'smoother', 'error-against-time', 'export', 'large-table', 'app', 'greens'];

/** These run only when they are named. */
const ON_REQUEST = ['fit'];

const named = process.argv.slice(2);
const unknown = named.find((name) => ![...BENCHMARKS, ...ON_REQUEST].includes(name));
if (unknown) throw new Error(`No benchmark "${unknown}". Choose from ${[...BENCHMARKS, ...ON_REQUEST].join(', ')}.`);

if (named.length === 1) {
  const figures: Figure[] = await (await import(`./${named[0]}.ts`)).run();
  for (const { name, value, unit, target } of figures) {
    const figure = `${String(Number(value.toPrecision(3))).padStart(8)} ${unit}`;
    console.log(`${name.padEnd(72)}${figure}${target ? `   (target ${target})` : ''}`);
  }
} else {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
  // A process each, so that none is measured with another's memory.
  for (const name of named.length > 0 ? named : BENCHMARKS) {
    console.log(`\n${name}`);
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}

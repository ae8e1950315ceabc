/** A velocity table of 10 million rows, on a rotated grid, through the built command line. */
import { spawnSync } from 'node:child_process';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';

const [NI, NJ, LEVELS] = [400, 250, 100];
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

function writeTable(path: string) {
  const places = Array.from({ length: NI * NJ }, (_, c) => {
    const [i, j] = [c % NI, Math.floor(c / NI)];
    return `${(-119 + 0.01 * i - 0.003 * j).toFixed(5)},${(32.5 + 0.002 * i + 0.01 * j).toFixed(5)},`;
  });
  writeFileSync(path, 'Lon,Lat,Depth(m),Vp(m/s),Vs(m/s),Density(kg/m^3)\n');
  for (let k = 0; k < LEVELS; k++) {
    const rocks = Array.from(
      { length: 97 },
      (_, n) => `${500 * k},${4000 + 35 * k + n}.25,${2200 + 20 * k + n}.75,${2400 + 8 * k}.5\n`,
    );
    appendFileSync(path, places.map((place, c) => place + rocks[c % rocks.length]).join(''));
  }
}

export async function run(): Promise<{ name: string; value: number; unit: string; target?: string }[]> {
  const path = join(scratchFolder(), 'large.csv');
  writeTable(path);
  const started = performance.now();
  const command = ['--import', REPORT_USAGE, packagePath('bin/slipfield.js'), 'inspect', path, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const seconds = (performance.now() - started) / 1e3;
  rmSync(path);
  if (status !== 0 || JSON.parse(stdout).nodes.join() !== [NI, NJ, LEVELS].join()) throw new Error(stderr + stdout);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1)!);
  return [
    { name: 'Table of 10 million rows: time', value: seconds, unit: 's', target: 'under 30' },
    { name: 'Table of 10 million rows: CPU time', value: (userCPUTime + systemCPUTime) / 1e6, unit: 's' },
    { name: 'Table of 10 million rows: memory', value: maxRSS / 1024, unit: 'MiB', target: 'under 1024' },
  ];
}

import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { digestOf } from './set-up.js';

const SOURCES = 'solver/amr/kernels';
const OUTPUT = 'dist/kernels/kernels.wasm';
const STAMP = 'dist/kernels/built-from';

/** This is most of a whole build's time, so it is skipped when nothing has changed. */
async function compile(): Promise<void> {
  const digest = digestOf([SOURCES, 'scripts/build-kernels.ts', 'node_modules/assemblyscript/package.json']);
  if ([OUTPUT, STAMP].every(existsSync) && readFileSync(STAMP, 'utf8') === digest) return;
  rmSync(STAMP, { force: true });
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr } = await asc.main([
    `${SOURCES}/index.ts`,
    ...`--outFile ${OUTPUT} --optimizeLevel 3 --shrinkLevel 0 --noAssert --debug`.split(' '),
    ...'--runtime stub --enable threads,simd --importMemory --noExportMemory --sharedMemory'.split(' '),
    ...'--initialMemory 1 --maximumMemory 65536 --disableWarning 112'.split(' '),
  ]);
  if (error) throw new Error(stderr.toString());
  writeFileSync(STAMP, digest);
}

/** The solver's WebAssembly kernels, and the self-contained program that each of its threads runs. */
export async function buildKernels(): Promise<void> {
  await compile();
  await build({
    entryPoints: ['solver/amr/threads/worker.ts'],
    outfile: 'dist/kernels/worker.cjs',
    bundle: true,
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    logLevel: 'warning',
  });
}

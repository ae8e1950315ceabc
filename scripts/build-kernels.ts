import asc from 'assemblyscript/asc';
import { build } from 'esbuild';

/** The solver's WebAssembly kernels, and the self-contained program that each of its threads runs. */
export async function buildKernels(): Promise<void> {
  const { error, stderr } = await asc.main([
    'solver/amr/kernels/index.ts',
    ...'--outFile dist/kernels/kernels.wasm --optimizeLevel 3 --shrinkLevel 0 --noAssert --debug'.split(' '),
    ...'--runtime stub --enable threads,simd --importMemory --noExportMemory --sharedMemory'.split(' '),
    ...'--initialMemory 1 --maximumMemory 65536'.split(' '),
  ]);
  if (error) throw new Error(stderr.toString());
  await build({
    entryPoints: ['solver/amr/threads/worker.ts'],
    outfile: 'dist/kernels/worker.cjs',
    bundle: true,
    platform: 'node',
    target: 'node20',
    logLevel: 'warning',
  });
}

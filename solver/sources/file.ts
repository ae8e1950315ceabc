/** A slip model in a file of any format. */
import { basename } from 'node:path';
import type { SlipModel } from '../earth/slip-model.ts';
import type { InputFile } from '../files/input-file.ts';
import { cachedRead } from '../files/read-cache.ts';
import { sourceKind } from './kind.ts';

export const readSlipFile = (file: InputFile): Promise<SlipModel> =>
  cachedRead('slip', [file], async () =>
    (await import('../formats/slip/read-slip-model.ts')).readSlipModel(file.path, file.options ?? {}),
  );

export const fileKind = sourceKind({
  schema: ({ z, anySource, inputFile, positive }) =>
    z.strictObject({
      kind: z.literal('file'),
      ...anySource,
      file: inputFile,
      /** Multiplies every patch's slip and opening. */
      slipScale: positive.optional(),
    }),
  label: ({ file }) => basename(file.path),
  files: ({ file }) => [file],
  async read({ name, file, slipScale }, origin) {
    const { faultSource, withSlipScaled } = await import('./faults.ts');
    const model = await readSlipFile(file);
    return faultSource({ ...(slipScale ? withSlipScaled(model, slipScale) : model), name: name ?? model.name }, origin);
  },
});

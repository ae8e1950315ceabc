import fc from 'fast-check';
import { InputError } from '../../solver/base/input-error.ts';

const SPLINTERS = [
  '',
  ' ',
  ',',
  ';',
  '\n',
  '\r',
  '"',
  '#',
  '-',
  '.',
  'e',
  '0',
  '9999',
  'nan',
  '1e999',
  '-1e-300',
  '\0',
  '\xff',
];

/** One of the samples with a few pieces replaced, and perhaps cut short. */
export const damaged = (samples: (string | Uint8Array)[]) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(6), fc.constantFrom(...SPLINTERS)), { maxLength: 4 }),
      fc.option(fc.noBias(fc.nat()), { freq: 2 }),
    )
    .map(([sample, edits, cut]) => {
      let text = Buffer.from(sample).toString('latin1');
      for (const [where, length, piece] of edits) {
        const at = where % (text.length + 1);
        // A binary file that keeps its length is read further before it fails.
        text = text.slice(0, at) + piece + text.slice(at + (typeof sample === 'string' ? length : piece.length));
      }
      return Buffer.from(cut === null ? text : text.slice(0, cut % (text.length + 1)), 'latin1');
    });

export const unlessRefused = <Value>(reading: Promise<Value>) =>
  reading.catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  });

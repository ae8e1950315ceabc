import { bytesOf, writeAt, writeAtomically } from './atomic-file.ts';

/** NumPy's format 1.0: float64 in C order. A large array may come in pieces. */
export async function writeNpy(
  path: string,
  values: Float64Array | AsyncIterable<Float64Array>,
  shape: readonly number[],
): Promise<void> {
  const sides = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${sides}), }`;
  // Magic, version and length take 10 bytes, and the data start at a multiple of 64.
  const padded = `${description.padEnd(64 * Math.ceil((description.length + 11) / 64) - 11)}\n`;
  const header = Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    bytesOf(Uint16Array.of(padded.length)),
    Buffer.from(padded),
  ]);
  await writeAtomically(path, async (file) => {
    await writeAt(file, header, 0);
    let count = 0;
    for await (const piece of values instanceof Float64Array ? [values] : values) {
      await writeAt(file, bytesOf(piece), header.length + 8 * count);
      count += piece.length;
    }
    if (count !== shape.reduce((product, side) => product * side, 1)) {
      throw new Error(`${count} values do not fill the shape ${shape.join(' × ')}.`);
    }
  });
}

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { InputError } from '../../solver/base/input-error.ts';
import { inspectFile } from '../../solver/inspect/inspect.ts';
import { ANSWERS, saved, SLIP, TRACES } from './samples.ts';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 60);
const TOKENS = [
  '',
  '0',
  '-1',
  '0.5',
  '90',
  '180',
  '999',
  '1e9',
  '1e300',
  '1e-300',
  'nan',
  '"',
  ',',
  '\n',
  '>',
  'null',
  '[]',
  '{}',
  '__proto__',
  'constructor',
];

const damage = fc.record({
  at: fc.nat(),
  other: fc.nat(),
  how: fc.nat(4),
  token: fc.oneof(fc.constantFrom(...TOKENS), fc.string({ unit: 'binary', maxLength: 3 })),
});

function damaged(text: string, { at, other, how, token }) {
  if (how === 0) return text.slice(0, at % (text.length + 1));
  const parts = how < 3 ? text.split(/(?<=\n)/) : text.split(/([\s,]+)/);
  parts[at % parts.length] = ['', '', parts[other % parts.length], token, token][how];
  return parts.join('');
}

async function describesOrRefuses(content, name, options, kind) {
  let description;
  try {
    description = await inspectFile(saved(content, name), options, { kind });
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  JSON.stringify(description, (key, value) => {
    assert.ok(typeof value !== 'number' || Number.isFinite(value), `${key} is ${value}`);
    return value;
  });
}

for (const [kind, samples] of [
  ['slip', SLIP],
  ['traces', TRACES],
] as const)
  for (const [format, text] of Object.entries(samples))
    test(`a damaged ${format} file gives finite figures or an input error`, async () => {
      const property = fc.asyncProperty(
        fc.array(damage, { minLength: 1, maxLength: 3 }),
        fc.boolean(),
        (damages, told) =>
          describesOrRefuses(damages.reduce(damaged, text), format, ANSWERS[format], told ? kind : undefined),
      );
      await fc.assert(property, { seed: 3, numRuns });
    });

/** A shapefile of one two-point line. */
function shapefile() {
  const shp = Buffer.alloc(188);
  for (const [at, value] of [
    [0, 9994],
    [24, 94],
    [100, 1],
    [104, 40],
  ])
    shp.writeInt32BE(value, at);
  for (const [at, value] of [
    [28, 1000],
    [32, 3],
    [108, 3],
    [144, 1],
    [148, 2],
  ])
    shp.writeInt32LE(value, at);
  [10, 20, 11, 21].forEach((value, i) => shp.writeDoubleLE(value, 156 + 8 * i));
  return shp;
}

/** A MATLAB file of one Coulomb fault. */
function coulombMat() {
  const element = (type: number, data: Buffer) =>
    Buffer.concat([Buffer.from(Uint32Array.of(type, data.length).buffer), data, Buffer.alloc(-data.length & 7)]);
  const matrix = (name: string, values: number[]) => {
    const parts = [
      [6, Uint32Array.of(6, 0)],
      [5, Int32Array.of(1, values.length)],
      [1, new TextEncoder().encode(name)],
      [9, Float64Array.from(values)],
    ] as const;
    return element(14, Buffer.concat(parts.map(([type, array]) => element(type, Buffer.from(array.buffer)))));
  };
  const header = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`, 'latin1');
  return Buffer.concat([header, matrix('ELEMENT', [0, 0, 0, 4, 1, 0, 90, 0, 2]), matrix('KODE', [100])]);
}

test('damaged binary files give finite figures or an input error', async () => {
  const wholes = [
    shapefile(),
    zipSync({ 'a.shp': shapefile() }, { mtime: 1e12 }),
    zipSync({ 'a.kml': Buffer.from(TRACES.kml) }, { mtime: 1e12 }),
  ];
  for (const whole of wholes) assert.equal((await inspectFile(saved(whole))).kind, 'traces');
  assert.equal(((await inspectFile(saved(coulombMat()))) as any).potencyM3, 8e6);
  const property = fc.asyncProperty(
    fc.constantFrom(...wholes, coulombMat()),
    fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
    (whole, changes) => {
      const bytes = Uint8Array.from(whole);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      return describesOrRefuses(bytes, 'binary', {}, undefined);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 2 * numRuns });
});

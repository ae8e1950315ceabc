/** One model, written under random titles, units, signs, orders and encodings, is read as itself or asked about. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { AmbiguousInput } from '../../solver/base/input-error.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { readObservations } from '../../solver/formats/observations/read-observations.ts';
import { readPoints } from '../../solver/formats/point-table.ts';
import { readSlipModel } from '../../solver/formats/slip/read-slip-model.ts';
import { readTraces } from '../../solver/formats/traces/read-traces.ts';
import { near, product, saved } from '../support/media.ts';
import { workbook } from '../support/workbook.ts';

/** Ways to write a quantity: a title's parts, each with what the value is multiplied by. The last ones are unusual. */
interface Quantity {
  names: Record<string, number>;
  units: Record<string, number>;
}

const same = (...names: string[]) => Object.fromEntries(names.map((name) => [name, 1]));
const RAD = Math.PI / 180;
const KM = { km: 1, m: 1e3, metres: 1e3, ft: 1e3 / 0.3048, mi: 1 / 1.609344 };
const M = { m: 1, cm: 100, mm: 1e3, km: 1e-3, in: 1 / 0.0254 };
const ANGLE = { '': 1, deg: 1, '°': 1, rad: RAD, radians: RAD, gon: 10 / 9 };
const SPEED = { 'km/s': 1, 'm/s': 1e3, 'km s-1': 1, 'ft/s': 1e3 / 0.3048, 'mi/s': 1 / 1.609344 };
const LON: Quantity = {
  names: same('lon', 'Longitude', 'LONG', 'lng'),
  units: { ...ANGLE, '°E': 1, '°W': -1, 'deg W': -1, W: -1 },
};
const LAT: Quantity = { names: same('lat', 'Latitude'), units: { ...ANGLE, '°N': 1, '°S': -1, 'degrees south': -1 } };
const DEPTH: Quantity = { names: same('depth', 'Dep', 'focal_depth', 'z'), units: { ...KM, 'km, positive up': -1 } };
const angle = (...names: string[]): Quantity => ({ names: same(...names), units: ANGLE });

const JOINS = [
  (name: string, unit: string) => `${name} (${unit})`,
  (name: string, unit: string) => `${name}[${unit}]`,
  (name: string, unit: string) => `${name}_${unit}`,
  (name: string, unit: string) => `${name.toUpperCase()} (${unit})`,
];

/** Mostly the first few, so that most tables need no question. */
const entry = (choices: Record<string, number>) => {
  const all = Object.entries(choices);
  return fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...all.slice(0, 2)) }, fc.constantFrom(...all));
};

const column = ({ names, units }: Quantity, index: number) =>
  fc.tuple(entry(names), entry(units), fc.constantFrom(...JOINS)).map(([[name, sign], [unit, scale], join]) => ({
    index,
    title: unit ? join(name, unit) : name,
    factor: sign * scale,
  }));

const text = (rows: unknown[][], separator: string) =>
  rows.map((row) => `${row.map((cell) => (typeof cell === 'string' ? `"${cell}"` : cell)).join(separator)}\n`).join('');
const SAVES: Record<string, (rows: unknown[][]) => string | Uint8Array> = {
  csv: (rows) => text(rows, ','),
  blanks: (rows) => text(rows, '  '),
  'UTF-16 with tabs': (rows) => Buffer.from(`\uFEFF${text(rows, '\t')}`, 'utf16le'),
  'Windows-1252 with decimal commas': (rows) => Buffer.from(text(rows, ';').replace(/(?<=\d)\./g, ','), 'latin1'),
  'Shift JIS': (rows) => Buffer.from(text(rows, ',').replaceAll('°', '\x81\x8b'), 'latin1'),
  workbook: (rows) => workbook({ Sheet1: rows }),
};

function holdsFor(
  name: string,
  quantities: Quantity[],
  rows: number[][],
  read: (file: string) => Promise<number[][]>,
  expected = rows,
) {
  test(`${name} under any titles`, async () => {
    const columns = fc
      .tuple(...quantities.map(column))
      .chain((all) => fc.shuffledSubarray(all, { minLength: all.length }));
    let answered = 0;
    const property = fc.asyncProperty(columns, fc.constantFrom(...Object.keys(SAVES)), async (order, save) => {
      const cells = rows.map((row) => order.map(({ index, factor }) => Number((row[index] * factor).toPrecision(12))));
      const found = await read(saved(SAVES[save]([order.map(({ title }) => title), ...cells]))).catch((error) => {
        if (!(error instanceof AmbiguousInput)) throw error;
      });
      if (!found) return;
      answered++;
      assert.equal(found.length, expected.length);
      found.forEach((row, n) => row.forEach((value, k) => near(value, expected[n][k], 1e-4)));
    });
    await fc.assert(property, { seed: 12, numRuns: 200 });
    assert.ok(answered > 80, `only ${answered} of 200 were read without a question`);
  });
}

holdsFor(
  'a slip model',
  [
    LON,
    LAT,
    DEPTH,
    {
      names: same('length', 'L'),
      units: KM,
    },
    {
      names: same('width', 'wid'),
      units: KM,
    },
    angle('strike', 'STK'),
    angle('dip', 'dip_angle'),
    angle('rake'),
    {
      names: same('slip', 'total slip', 'amp'),
      units: M,
    },
  ],
  [
    [-72.5, -35.25, 5.5, 60, 30, 15, 18, 95, 4.25],
    [-72.25, -34.75, 7.5, 50, 20, 12, 21, 105, 1.5],
  ],
  async (file) =>
    (await readSlipModel(file, { anchor: 'centre' })).patches.map((patch: any) => [
      ...patch.position,
      ...['lengthKm', 'widthKm', 'strikeDeg', 'dipDeg', 'rakeDeg', 'slipM'].map((key) => patch[key]),
    ]),
);

const PLACES = [
  [-72.5, -35.25, 5.5],
  [-72.25, -34.75, 12.25],
  [-71.5, -34.5, 0.5],
];

holdsFor('points', [LON, LAT, DEPTH], PLACES, async (file) =>
  (await readPoints(file)).positions.map((place) => [...place]),
);

holdsFor('a trace', [LON, LAT], PLACES, async (file) =>
  (await readTraces(file)).traces[0].points.map((place) => [...place]),
);

holdsFor(
  'offsets',
  [
    LON,
    LAT,
    { names: { ...same('dE', 'east', 'u_e'), dWest: -1 }, units: M },
    { names: { ...same('dN', 'North'), south: -1 }, units: M },
    { names: { ...same('dU', 'vertical', 'uplift', 'dH', 'uz'), subsidence: -1, dDown: -1 }, units: M },
  ],
  PLACES.map(([lon, lat], n) => [lon, lat, 0.125 + n, -0.25, 0.375 * n]),
  async (file) => (await readObservations(file)).rows.map((row: any) => [row.lon, row.lat, ...row.offsetM]),
);

const NODES = product([-35.5, -34.5], [-72.5, -71.5], [0, 10.5, 30]).map(([lat, lon, km]) => [
  lon,
  lat,
  km,
  6 + km / 30,
  3 + km / 30 + (lon + 72) / 4,
  2.5,
]);

holdsFor(
  'a medium',
  [
    LON,
    LAT,
    DEPTH,
    {
      names: same('vp', 'P velocity', 'vp_mean'),
      units: SPEED,
    },
    {
      names: same('Vs', 'beta', 'vs_mean'),
      units: SPEED,
    },
    {
      names: same('rho', 'Density'),
      units: {
        'g/cm3': 1,
        'kg/m3': 1e3,
      },
    },
  ],
  NODES,
  async (file) => {
    const { columns, depthKm, muGPa, lambdaGPa }: any = await readMedium([file]);
    return NODES.map((_, n) => [
      columns.x[Math.floor(n / 3)],
      columns.y[Math.floor(n / 3)],
      depthKm[n % 3],
      muGPa[n],
      lambdaGPa[n],
    ]);
  },
  NODES.map(([lon, lat, km, vp, vs, rho]) => [lon, lat, km, rho * vs ** 2, rho * (vp ** 2 - 2 * vs ** 2)]),
);

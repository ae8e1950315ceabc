/** From files to fields, through the solver itself. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { okada } from '../../solver/earth/okada.ts';
import { readTextFile } from '../../solver/formats/text/file.ts';
import { parseTable } from '../../solver/formats/text/table.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { disposeSolved, runStudy } from '../../solver/study/run.ts';
import { samplePoints } from '../../solver/results/sample-fields.ts';
import { parseStudy } from '../../solver/study/study-file.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { needsShared, sharedPath } from '../support/shared.ts';
import { close, saved } from './samples.ts';

/** East, north and up at each point, which is longitude and latitude or east and north, then depth. */
async function solved(source, points, titles = 'east_km,north_km') {
  const list = saved([titles, ...points].join('\n'));
  const study = parseStudy({
    format: 'slipfield-study',
    version: 1,
    sources: [source],
    points: { path: list },
    accuracy: { quality: 'preview' },
  });
  const result = await runStudy(await prepareStudy(study), { threads: 1 });
  const { frame } = result.prepared;
  const places = titles.startsWith('east')
    ? points.map(([east, north, depth]) => [...frame.toLonLat(north, east), depth])
    : points;
  const { values } = samplePoints(result, {
    fields: [{ name: 'east' }, { name: 'north' }, { name: 'up' }],
    points: places,
  });
  disposeSolved(result);
  return points.map((_, i) => values.map((component) => component[i]));
}

const file = (text: string, options = {}) => ({ kind: 'file', file: { path: saved(text), options } });
const flt = (...rows: string[]) => file(['n slip north east depth length width strike dip rake', ...rows].join('\n'));
const peakOf = (field) => Math.max(...field.map((vector) => Math.hypot(...vector)));

/** The limit of the preview quality. */
const agree = (field, expected) => close(field, expected, 0.02 * peakOf(expected));

const STATIONS = [
  [6, 3],
  [-5, 8],
  [9, -9],
  [-7, -2],
  [3, 14],
];

function exact(changes = {}) {
  const fault = {
    corner: [-5, 0, 0],
    length: 10,
    width: 6,
    strikeDeg: 0,
    dipDeg: 90,
    rakeDeg: 60,
    slip: 1,
    ...changes,
  } as any;
  return STATIONS.map(([east, north]) => okada(fault, 30, 30)(north, east, 0)).map((v) => [v[1], v[0], -v[2]]);
}

test('dip 90, dip 89.99, and the strike reversed with the rake past 360 give one field', async () => {
  for (const row of ['1 1 -5 0 0 10 6 0 90 60', '1 1 -5 0 0 10 6 0 89.99 420', '1 1 5 0 0 10 6 180 90 -60'])
    agree(await solved(flt(row), STATIONS), exact());
});

test('a patch in the air, one of no width and one of half a metre leave the field of the rest', async () => {
  agree(
    await solved(
      flt('1 1 -5 0 -2 10 8 0 90 60', '2 9 1 1 1 5 0 30 40 0', '3 1 60 80 3 0.0005 0.0005 10 50 0'),
      STATIONS,
    ),
    exact(),
  );
});

test('triangles, from a mesh or from a trace, give the field of their rectangle', async () => {
  const expected = exact({ dipDeg: 30 });
  const vertices = ['0 -5 0', '0 5 0', '5.196152 -5 3', '5.196152 5 3'].map((xyz, i) => `VRTX ${i} ${xyz}`).join('\n');
  const mesh = `GOCAD TSurf\nAXIS_UNIT km km km\nZPOSITIVE Depth\n${vertices}\nTRGL 0 1 2\nTRGL 1 2 3\nTRGL 1 1 3\nEND\n`;
  agree(await solved(file(mesh, { crs: 'local', slip: '1', rake: '60' }), STATIONS), expected);
  const line = [
    [0, 5],
    [0, 1],
    [0, 1],
    [0, -5],
  ];
  agree(
    await solved(
      { kind: 'trace', coordinates: 'local', line, dipDeg: 30, dipSide: 'left', bottomKm: 3, rakeDeg: 60, slipM: 1 },
      STATIONS,
    ),
    expected,
  );
});

test('stations on the trace and at its tip get finite values and a note', async () => {
  const list = saved('east_km,north_km\n0,0\n0,5\n6,3\n');
  const out = scratchFolder();
  const run = slipfield([
    'run',
    '--slip',
    flt('1 1 -5 0 0 10 6 0 90 0').file.path,
    '--points',
    list,
    '--quality',
    'preview',
    '--out',
    out,
  ]);
  assert.equal(run.status, 0, run.stderr);
  assert.match(run.stderr, /2 stations .* are on a slipping fault/);
  const { rows } = parseTable(await readTextFile(join(out, 'points.csv')));
  assert.deepEqual(
    rows.map(({ cells }) => cells.filter((cell) => Number.isFinite(parseFloat(cell))).length),
    [11, 11, 11],
  );
  close(Math.abs(Number(rows[0].cells[3])), 0.5, 0.05);
});

test('a model across 180, placed by its centre, gives the same field', async () => {
  const table = 'lon,lat,depth_km,length_km,width_km,strike,dip,rake,slip_m\n180,0,3,10,6,0,90,60,1\n';
  const places = STATIONS.map(([east, north]) => [((east / 111.319 + 360) % 360) - 180, north / 110.574]);
  agree(await solved(file(table, { anchor: 'centre' }), places, 'lon,lat'), exact());
});

for (const [input, output] of [
  ['Example-2_LL_lonlat.inp', 'Example-2_LL_lonlat'],
  ['Kumamoto_GSI_model.mat', 'Kumamoto_GSI_model'],
])
  test(`Coulomb's own displacements for ${input} are reproduced`, needsShared, async () => {
    const path = sharedPath('data', 'coulomb', input);
    const rows = parseTable(await readTextFile(sharedPath('data', 'coulomb', `${output}.Displacement.cou`))).rows.map(
      ({ cells }) => cells.map(Number),
    );
    const source = { kind: 'file', file: { path } };
    const { faults: sources } = await prepareStudy(
      parseStudy({ format: 'slipfield-study', version: 1, sources: [source] }),
    );
    const faults = sources[0].patches.map(({ patch, corners }: any) =>
      okada({ ...patch, corner: corners[1], length: patch.lengthKm, width: patch.widthKm, slip: patch.slipM }, 32, 32),
    );

    // Okada's formulas hold the reading of the file to Coulomb's at every point, and the solver is held to a few.
    for (const [east, north, z, ...expected] of rows) {
      const total = (axis: number) => faults.reduce((sum, fault) => sum + fault(north, east, -z)[axis], 0);
      close([total(1), total(0), -total(2)], expected, 1e-4);
    }
    const clear = rows.filter(([east, north]) =>
      sources[0].patches.every(
        ({ centre, patch }: any) => Math.hypot(north - centre[0], east - centre[1]) > 0.6 * patch.lengthKm + 3,
      ),
    );
    const some = clear.filter((_, i) => i % Math.ceil(clear.length / 12) === 0);
    agree(
      await solved(
        source,
        some.map(([east, north, z]) => [east, north, -z]),
        'east_km,north_km,depth_km',
      ),
      some.map((row) => row.slice(3)),
    );
  });

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { vectorToEnu } from '../../solver/earth/frame.ts';
import { okada } from '../../solver/earth/okada.ts';
import { faultFromRow } from '../../solver/formats/gamra/expression.ts';
import { packagePath } from '../../solver/package-root.ts';
import { exportGreens } from '../../solver/jobs/greens/export.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { emptyStudy } from '../../solver/study/study.ts';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import {
  readDescription,
  readMatrix,
  SMALL_FAULTS,
  SMALL_STATIONS,
  smallProblem,
  taskFiles,
} from '../support/greens.ts';
import { until } from '../support/until.ts';

const folder = scratchFolder();
const inputs = smallProblem(folder);
const direct = join(folder, 'direct');
const matrixIn = (out) => readMatrix(join(out, 'greens.npy'));

function greens(args, out) {
  const run = slipfield(['greens', ...args, '--out', out]);
  assert.equal(run.status, 0, run.stderr);
  return run.stderr;
}

function finishedCopy() {
  const out = scratchFolder();
  cpSync(direct, out, { recursive: true });
  return out;
}

/** Within the limit of `preview`, 2% of each column's peak, unless another is given. Returns the largest error. */
function assertNearOkada(matrix, limit = 0.02) {
  const columns = SMALL_FAULTS.flatMap((row) =>
    [0, 90].map((rakeDeg) => okada({ ...faultFromRow(row), slip: 1, rakeDeg }, 30, 30)),
  );
  assert.deepEqual([matrix.length, matrix[0].length], [9, 6]);
  const errors = columns.map((field, column) => {
    const exact = SMALL_STATIONS.map((station) => field(...station)).flatMap(([north, east, down]) => [
      east,
      north,
      -down,
    ]);
    const error = Math.max(...exact.map((value, row) => Math.abs(matrix[row][column] - value)));
    assert.ok(error < limit * Math.max(...exact.map(Math.abs)), `column ${column} is off by ${error}`);
    return error;
  });
  return Math.max(...errors);
}

before(() => greens(inputs, direct));

test('rows are east, north and up, and columns are left-lateral and reverse slip, by the direct route', () => {
  assertNearOkada(matrixIn(direct));
  const { route, shape, rows, columns } = readDescription(direct);
  assert.deepEqual([route, shape], ['direct', [9, 6]]);
  assert.deepEqual(rows.stations[2], { file: 'points.csv', line: 4, eastKm: 19, northKm: 20, depthKm: 5 });
  assert.deepEqual(
    columns.patches.map(({ areaKm2 }) => Math.round(areaKm2)),
    [80, 80, 48],
  );
});

test('the reciprocal route gives the same', () => {
  const out = scratchFolder();
  assert.match(
    greens([...inputs, '--route', 'reciprocal'], out),
    /reciprocal route takes 9 solves[^]*about \d+ s left, station 3/,
  );
  assertNearOkada(matrixIn(out));
});

test('each route estimates its error, and the reciprocal one obeys a threshold', () => {
  const [plain, tight] = [scratchFolder(), scratchFolder()];
  const estimateIn = (out) => readDescription(out).errorEstimate.maxM;
  greens([...inputs, '--route', 'reciprocal'], plain);
  greens([...inputs, '--route', 'reciprocal', '--refine-threshold', '6e-5'], tight);
  const errors = [direct, plain, tight].map((out) => {
    const error = assertNearOkada(matrixIn(out));
    assert.ok(error < 2 * estimateIn(out) && estimateIn(out) < 20 * error, `${estimateIn(out)} for ${error}`);
    return error;
  });
  assert.ok(errors[2] < errors[1] / 2 && estimateIn(tight) <= 6e-5, `the errors are ${errors}`);
});

test('a limit on the level that spoils the matrix is warned of, and counted in its estimate', () => {
  for (const route of ['reciprocal', 'direct']) {
    const out = scratchFolder();
    assert.match(
      greens([...inputs, '--route', route, '--max-level', '2'], out),
      /short of the accuracy[^]*limited to 2/,
    );
    const { errorEstimate, warnings } = readDescription(out);
    assert.match(warnings.join(), /short of the accuracy/);
    assert.ok(assertNearOkada(matrixIn(out), Infinity) < 2 * errorEstimate.maxM, route);
  }
});

test('a killed run resumes, repeats no finished task, and gives the same matrix on any number of threads', async () => {
  const out = scratchFolder();
  const child = spawn(process.execPath, [
    packagePath('bin/slipfield.js'),
    'greens',
    ...inputs,
    '--threads',
    '1',
    '--out',
    out,
  ]);
  await until(() => taskFiles(out).length > 0);
  child.kill('SIGKILL');
  await once(child, 'exit');
  const finished = taskFiles(out);
  const stamps = () => finished.map((path) => statSync(path).mtimeMs);
  const earlier = stamps();
  assert.match(greens(inputs, out), new RegExp(`${finished.length} of 3 tasks are done already`));
  assert.deepEqual([stamps(), matrixIn(out)], [earlier, matrixIn(direct)]);
});

test('a damaged task is done again', () => {
  const out = finishedCopy();
  truncateSync(taskFiles(out)[1], 100);
  assert.match(greens(inputs, out), /2 of 3 tasks are done already/);
  assert.deepEqual(matrixIn(out), matrixIn(direct));
});

test('a moved patch is noticed and the earlier work is kept; other slip on the same patches needs no solve', () => {
  const [out, here] = [finishedCopy(), scratchFolder()];
  const moved = smallProblem(here, [SMALL_FAULTS[0].with(3, 6), [1, 0, 0, -30, 5, 5, 0, 90, 0]]);
  assert.match(greens(moved, out), /columns of zeros: 1 of 2[^]*Changed since the last run here: slip.flt\./);
  assert.deepEqual(readMatrix(join(out, 'greens.previous.npy')), matrixIn(direct));
  assert.notEqual(matrixIn(out)[0][0], matrixIn(direct)[0][0]);
  assert.equal(
    matrixIn(out).every((row) => row[2] === 0 && row[3] === 0),
    true,
  );
  const slipped = smallProblem(
    here,
    SMALL_FAULTS.map((row) => row.with(0, 0)),
  );
  assert.match(greens(slipped, out), /3 of 3 tasks are done already/);
  assert.deepEqual(matrixIn(out), matrixIn(direct));
});

test('the line of sight is positive toward the satellite', () => {
  const [out, enu] = [finishedCopy(), matrixIn(direct)];
  // Flying north and looking right, the satellite is to the west.
  for (const [look, east, up] of [
    ['0,0,1', 0, 1],
    ['1,0,0', 1, 0],
    ['0,30', -0.5, Math.sqrt(0.75)],
  ]) {
    greens([...inputs, '--look', look], out);
    const los = readMatrix(join(out, 'greens_los.npy'));
    assert.deepEqual(readDescription(out, 'greens_los').shape, [3, 6]);
    los.forEach((row, n) =>
      row.forEach((value, j) => assertBelow(Math.abs(value - east * enu[3 * n][j] - up * enu[3 * n + 2][j]), 1e-15)),
    );
  }
});

test("the app's export turns each observation's own look from true north, and leaves two files", async () => {
  const out = scratchFolder();
  const table = join(scratchFolder(), 'los.csv');
  writeFileSync(table, 'lon,lat,los_m,look_e,look_n,look_u\n11.2,80.1,0.1,0.6,0,0.8\n8.9,79.9,0.2,0,-0.6,0.8\n');
  const source = {
    kind: 'rectangle',
    position: [10, 80, 3],
    anchor: 'top-centre',
    lengthKm: 12,
    widthKm: 8,
    strikeDeg: 30,
    dipDeg: 50,
    rakeDeg: 0,
    slipM: 1,
  };
  const study = {
    ...emptyStudy(),
    sources: [source],
    accuracy: { quality: 'preview' },
    observations: [{ file: { path: table, options: { positive: 'toward' } } }],
  };
  await exportGreens(study, join(out, 'kernel.npy'), { lineOfSight: true });
  assert.deepEqual(readdirSync(out).sort(), ['kernel.json', 'kernel.npy']);

  const { frame, observations } = await prepareStudy(study);
  const [x, y] = frame.toLocal(10, 80);
  const corner = [x - 6 * Math.cos(Math.PI / 6), y - 3, 3];
  const exact = observations[0].data.rows.flatMap(({ lon, lat, look }) =>
    [0, 90].map((rakeDeg) => {
      const field = okada({ corner, length: 12, width: 8, strikeDeg: 30, dipDeg: 50, rakeDeg, slip: 1 }, 30, 30);
      return vectorToEnu(field(...frame.toLocal(lon, lat), 0), frame.trueNorthDeg(lon, lat)).reduce(
        (sum, part, i) => sum + part * look[i],
        0,
      );
    }),
  );
  const peak = Math.max(...exact.map(Math.abs));
  readMatrix(join(out, 'kernel.npy'))
    .flat()
    .forEach((value, n) => assertBelow(Math.abs(value - exact[n]), 0.02 * peak));
});

test('bad input is refused before anything is written', () => {
  const out = join(folder, 'never');
  const cases = [
    [inputs.slice(0, 2), /need stations/],
    [[...inputs, '--partition', 'short'], /--partition needs --slurm/],
    [[...inputs, '--medium', 'absent.nd'], /absent.nd: There is no such file/],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = slipfield(['greens', ...args, '--out', out]);
    assert.match(stderr, message);
    assert.deepEqual([status, existsSync(out)], [2, false]);
  }
});

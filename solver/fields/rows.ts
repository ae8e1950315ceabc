/**
 * Sampling rows of evenly spaced points. A large map has many pixels to a cell almost everywhere, so the solution is
 * sampled at knots a few pixels apart, and between them only where a cubic through the knots cannot be trusted.
 */
import { basisOf, describeField, type FieldSpec } from '../base/fields.ts';
import { BATCH_POINTS, evaluate, type Sampled } from './evaluate.ts';
import { emptySites, someSites, type Sites } from './sites.ts';

/** Rows of `width` points each. `setRowAt` fills the sites of one row, from the site `first` on. */
export interface SiteRows {
  width: number;
  setRowAt: (sites: Sites, first: number, row: number) => void;
}

/** Limits on the fourth difference of the knots. A step between two knots makes it three times the step. */
const SMOOTH = { ofRowPeak: 2e-4, ofValue: 1e-2 };

/** Wrapped values can alias into a smooth curve, and a medium or a mesh can change and change back between knots. */
const isSmooth = (field: FieldSpec): boolean =>
  describeField(field).scale !== 'cyclic' && !['medium', 'mesh'].includes(basisOf(field.name));

const strideFor = (width: number): number => (width >= 2000 ? 8 : width >= 200 ? 4 : 1);

function chosenSites({ xyz, north }: Sites, indices: Int32Array): Sites {
  const chosen = emptySites(indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let c = 0; c < 3; c++) chosen.xyz[3 * i + c] = xyz[3 * indices[i] + c];
    for (let c = 0; c < 2; c++) chosen.north[2 * i + c] = north[2 * indices[i] + c];
  }
  return chosen;
}

/** Flags the two spans beside each knot of a row where the field is rough, or NaN. */
function flagRough(knots: Float64Array, rough: Uint8Array): void {
  let peak = 0;
  for (let k = 0; k < knots.length; k++) if (Math.abs(knots[k]) > peak) peak = Math.abs(knots[k]);
  for (let k = 2; k < knots.length - 2; k++) {
    const fourth = knots[k - 2] - 4 * knots[k - 1] + 6 * knots[k] - 4 * knots[k + 1] + knots[k + 2];
    const local = Math.max(Math.abs(knots[k - 2]), Math.abs(knots[k + 2]));
    if (!(Math.abs(fourth) <= Math.min(SMOOTH.ofRowPeak * peak, SMOOTH.ofValue * local))) rough[k - 1] = rough[k] = 1;
  }
}

/** The cubic through four knots, for every span that has them. */
function interpolate(knots: Float64Array, stride: number, row: Float32Array): void {
  for (let k = 0; k < knots.length; k++) row[k * stride] = knots[k];
  for (let step = 1; step < stride; step++) {
    const t = step / stride;
    const before = (-t * (t - 1) * (t - 2)) / 6;
    const start = ((t + 1) * (t - 1) * (t - 2)) / 2;
    const end = (-(t + 1) * t * (t - 2)) / 2;
    const after = ((t + 1) * t * (t - 1)) / 6;
    for (let k = 1; k < knots.length - 2; k++) {
      row[k * stride + step] = before * knots[k - 1] + start * knots[k] + end * knots[k + 1] + after * knots[k + 2];
    }
  }
}

function evaluateThinly(
  sampled: Sampled,
  fields: readonly FieldSpec[],
  sites: Sites,
  width: number,
  out: Float32Array[],
): void {
  const stride = strideFor(width);
  const rows = sites.xyz.length / 3 / width;
  const perRow = Math.ceil(width / stride);
  const knotSites = new Int32Array(rows * perRow);
  for (let i = 0; i < knotSites.length; i++) knotSites[i] = Math.floor(i / perRow) * width + (i % perRow) * stride;
  const knots = evaluate(sampled, fields, chosenSites(sites, knotSites));

  const rest = new Int32Array(rows * width);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    // The spans at the ends lack the knots for a test.
    const rough = new Uint8Array(perRow).fill(1).fill(0, 2, perRow - 3);
    knots.forEach((values, f) => {
      const own = values.subarray(row * perRow, (row + 1) * perRow);
      flagRough(own, rough);
      interpolate(own, stride, out[f].subarray(row * width, (row + 1) * width));
    });
    for (let k = 0; k < perRow; k++) {
      const end = rough[k] ? Math.min((k + 1) * stride, width) : 0;
      for (let column = k * stride + 1; column < end; column++) rest[count++] = row * width + column;
    }
  }
  evaluate(sampled, fields, chosenSites(sites, rest.subarray(0, count))).forEach((values, f) => {
    for (let i = 0; i < count; i++) out[f][rest[i]] = values[i];
  });
}

/** Evaluates `count` rows from `firstRow` on, a batch at a time. */
export function evaluateRows(
  sampled: Sampled,
  fields: readonly FieldSpec[],
  { width, setRowAt }: SiteRows,
  firstRow: number,
  count: number,
): Float32Array[] {
  const values = fields.map(() => new Float32Array(width * count));
  const thinly = strideFor(width) > 1 && fields.every(isSmooth);
  const batchRows = Math.min(count, Math.max(1, Math.floor((thinly ? 2 * BATCH_POINTS : BATCH_POINTS) / width)));
  const sites = emptySites(width * batchRows);
  for (let start = 0; start < count; start += batchRows) {
    const rows = Math.min(batchRows, count - start);
    for (let row = 0; row < rows; row++) setRowAt(sites, row * width, firstRow + start + row);
    const batch = someSites(sites, 0, rows * width);
    const out = values.map((all) => all.subarray(start * width, (start + rows) * width));
    if (thinly) evaluateThinly(sampled, fields, batch, width, out);
    else evaluate(sampled, fields, batch).forEach((part, f) => out[f].set(part));
  }
  return values;
}

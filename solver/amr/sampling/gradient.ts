/** The elastic part of the displacement gradient at a point. */
import * as at from '../kernels/layout.ts';
import { columnsAt, moduliAt } from '../medium/table.ts';
import { laminate, stackOf } from '../operator/laminate.ts';
import { normalAt, ORTHOTROPIC, shearAt } from '../operator/upright-layers.ts';
import type { ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { addStrainJumps } from './steps.ts';
import { makeLinks, smoothGradient, stencilLine, tractionAcross } from './tractions.ts';

const STACK_WORDS = 4 * at.STIFFNESSES;
const columns = new Int32Array(4);
const weights = new Float64Array(4);
const stiffness = new Float64Array(STACK_WORDS);
const pair = new Float64Array(2);
const links = makeLinks();
const traction = new Float64Array(3);
/** Points in a row mostly share their columns and their depth, so each corner's last profile is kept. */
const profiles = new Float32Array(4 * STACK_WORDS);
const profileOf = Array.from({ length: 4 }, () => ({ scene: 0, column: 0, level: 0, first: 0 }));

function blendStiffness({ grid, id, moduli }: Context, x: number, y: number, level: number, first: number): void {
  const table = moduli as ModuliTable;
  columnsAt(table, x, y, columns, weights);
  stiffness.fill(0);
  for (let corner = 0; corner < 4; corner++) {
    if (weights[corner] === 0) continue;
    const known = profileOf[corner];
    if (known.scene !== id || known.column !== columns[corner] || known.level !== level || known.first !== first) {
      laminate(table, columns[corner], stackOf(grid, level, first, 4), profiles, corner * STACK_WORDS);
      profileOf[corner] = { scene: id, column: columns[corner], level, first };
    }
    for (let n = 0; n < STACK_WORDS; n++) stiffness[n] += weights[corner] * profiles[corner * STACK_WORDS + n];
  }
}

/** Across a horizontal interface ∂v/∂z jumps. The point's own moduli, in `pair`, turn the traction back into it. */
function throughLayers(context: Context, brick: number, out: Float64Array, to: number): void {
  const { grid, i32 } = context;
  const firstCell =
    i32[stencilLine(context, 2, true) + at.LINE_FIRST] - i32[stencilLine(context, 2, false) + at.LINE_FIRST];
  for (let n = 0; n < 3; n++) {
    const [edge, cell] = [n * ORTHOTROPIC, (3 + n) * ORTHOTROPIC];
    links[edge + shearAt(0, 2)] = links[edge + shearAt(1, 2)] = stiffness[(n + 1) * at.STIFFNESSES + at.C44];
    links[cell + normalAt(0, 2)] = links[cell + normalAt(1, 2)] = stiffness[(firstCell + n) * at.STIFFNESSES + at.C13];
    links[cell + normalAt(2, 2)] = stiffness[(firstCell + n) * at.STIFFNESSES + at.C33];
  }
  tractionAcross(context, 2, links, grid.freeSurface && i32[brick + at.POSITION + 2] === 0, traction);
  for (let i = 0; i < 2; i++) out[to + 3 * i + 2] = traction[i] / pair[1] - out[to + 6 + i];
  out[to + 8] = (traction[2] - pair[0] * (out[to] + out[to + 4])) / (pair[0] + 2 * pair[1]);
}

/** False if the point is outside the box. */
export function gradientAt(context: Context, x: number, y: number, z: number, out: Float64Array, to: number): boolean {
  const { i32, kernels, moduli, scratch } = context;
  const brick = kernels.differentiate(scratch, x, y, z, 2);
  if (!brick) return false;
  smoothGradient(context, 2, out, to);
  const centres = stencilLine(context, 2, false);
  if (moduli?.kind === 'table' && i32[centres + at.LINE_COUNT] === 4) {
    const first = 8 * i32[brick + at.POSITION + 2] + i32[centres + at.LINE_FIRST];
    blendStiffness(context, x, y, i32[brick + at.LEVEL], first);
    moduliAt(moduli, x, y, z, pair);
    throughLayers(context, brick, out, to);
    addStrainJumps(context, x, y, z, out, to);
  }
  return true;
}

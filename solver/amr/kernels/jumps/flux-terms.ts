// The part of each flux that the jumps make. The stencil (`../stencil.ts`) takes whole differences Δ_j v_i, of which
// Δ_j P_ij is slip and bears no stress (`potential.ts`). So the true flux is the stencil's plus
//
//   J_ii = − Σ_j N_ij Δ_j P_jj      J_ij = − E_ij (Δ_j P_ij + Δ_i P_ji)
//
// and the divergence Σ_j Δ_j J_ij is the body force that is equivalent to the dislocations.
import { add, clear, get, int, set } from '../access';
import {
  brickOffset,
  brickRow,
  corner,
  latticeIndex,
  latticeStep,
  normalArray,
  shearArray,
  tileIndex,
  wallAt,
} from '../brick';
import * as at from '../layout';

/** On a wall the modulus is doubled for the half link to it, so the link along the wall counts half. */
function linkWeight(onOwn: i32, onOther: i32): f32 {
  return onOwn && !onOther ? 0.5 : 1;
}

/**
 * Fills a set of fluxes as the stencil would, with their divergence as the residual: for the brick itself, or with
 * `inParent` for the octant of its parent that it covers. `work` is a free lattice.
 */
export function jumpFluxes(brick: i32, inParent: bool, potentials: i32, moduli: i32, work: i32, out: i32): void {
  const dimension = int(at.DIMENSION);
  const owner = inParent ? int(brick + at.PARENT) : brick;
  const x0 = inParent ? corner(brick, 0) : 0;
  const y0 = inParent ? corner(brick, 1) : 0;
  const z0 = inParent ? corner(brick, 2) : 0;
  const cells = inParent ? 4 : 8;
  const depth = dimension == 3 ? cells : 1;
  const clamped = int(at.CLAMPED) != 0;
  clear(out, at.BRICK_WORDS);
  for (let i = 0; i < dimension; i++) {
    for (let turn = 0; turn < 3; turn++) {
      const j = (i + turn) % 3;
      if (j >= dimension) continue;
      const stepI = latticeStep(i);
      const stepJ = latticeStep(j);
      // Normal fluxes start one cell below the first face, and shear fluxes end one edge above the last.
      const below = turn == 0 ? 1 : 0;
      const ij = potentials + (3 * i + j) * at.LATTICE_WORDS;
      const ji = potentials + (3 * j + i) * at.LATTICE_WORDS;
      const shear = moduli + shearArray(owner, i, j) * at.TILE_ARRAY;
      const nx = moduli + normalArray(owner, i, 0) * at.TILE_ARRAY;
      const ny = moduli + normalArray(owner, i, 1) * at.TILE_ARRAY;
      const nz = moduli + normalArray(owner, i, 2) * at.TILE_ARRAY;
      for (let z = j == 2 ? -below : 0, endZ = depth + (j == 2 ? 1 - below : 0); z < endZ; z++) {
        for (let y = j == 1 ? -below : 0, endY = cells + (j == 1 ? 1 - below : 0); y < endY; y++) {
          for (let x = j == 0 ? -below : 0, endX = cells + (j == 0 ? 1 - below : 0); x < endX; x++) {
            const p = latticeIndex(x, y, z);
            const c = inline.always(tileIndex(0, x0 + x, y0 + y, z0 + z));
            if (below) {
              const xx = potentials + p;
              const yy = xx + 4 * at.LATTICE_WORDS;
              const zz = xx + 8 * at.LATTICE_WORDS;
              set(
                work + p,
                get(nx + c) * (get(xx) - get(xx + 1)) +
                  get(ny + c) * (get(yy) - get(yy + 12)) +
                  get(nz + c) * (get(zz) - get(zz + 144)),
              );
              continue;
            }
            let alongJ = get(ij + p - stepJ) - get(ij + p);
            let alongI = get(ji + p - stepI) - get(ji + p);
            if (clamped) {
              const onI = wallAt(owner, i, i == 0 ? x0 + x : i == 1 ? y0 + y : z0 + z);
              const onJ = wallAt(owner, j, j == 0 ? x0 + x : j == 1 ? y0 + y : z0 + z);
              alongJ *= linkWeight(onI, onJ);
              alongI *= linkWeight(onJ, onI);
            }
            set(work + p, get(shear + c) * (alongI + alongJ));
          }
        }
      }
      const upperArray = (below ? at.NORMAL_FLUX : at.SHEAR_FLUX + 2 * turn - 1) * at.BRICK_WORDS;
      for (let z = 0; z < depth; z++) {
        for (let y = 0; y < cells; y++) {
          const row = out + brickRow(i, y0 + y, z0 + z);
          for (let x = 0, from = work + latticeIndex(0, y, z) - below * stepJ; x < cells; x++, from++) {
            const to = row + inline.always(brickOffset(0, x0 + x));
            add(to, get(from + stepJ) - get(from));
            set(to + upperArray, get(from + stepJ));
            if (!below) set(to + upperArray - at.BRICK_WORDS, get(from));
          }
        }
      }
    }
  }
}

// The operator, on unit cells. For component i at a face, with Δ the difference along one axis:
//
//   r_i = f_i + Σ_j Δ_j F_ij      F_ii = Σ_j N_ij Δ_j v_j      F_ij = E_ij (Δ_j v_i + Δ_i v_j)
//
// N is the normal stiffness (λ + 2μ if i = j, else λ, in isotropic rock) and E the shear modulus.
// Cell shape and walls are in the coefficients, and dislocations are in f.
//
// Load offsets must be constants, and the only constants that AssemblyScript lets a caller pass are types.
// So the axis, the row's half and the coefficient layout come as u8, u16 or u32, and alignof turns them into 0, 1, 2.
import { bytes, get4, int, set4 } from './access';
import { brickRow, endUnknown, firstUnknown, planes, unknownLanes } from './brick';
import * as at from './layout';

const ROW = 4 * at.TILE_ROW;
const PLANE = 4 * at.TILE_PLANE;
const ARRAY = 4 * at.TILE_ARRAY;
const FLUX = 4 * at.BRICK_WORDS;

/**
 * Four faces of one colour in one row. `v` and `c` point one row and one plane before it.
 * With `relax`, the lanes in `mask` move by ω r / diagonal; otherwise the residual and the fluxes go to `out`.
 */
function faces<Axis, Odd, General>(
  v: usize,
  c: usize,
  f: usize,
  relax: bool,
  omega: v128,
  mask: v128,
  out: usize,
): void {
  const I = <i32>alignof<Axis>();
  const J = (I + 1) % 3;
  const K = (I + 2) % 3;
  const ODD = alignof<Odd>() == 1;
  const ALL = alignof<General>() == 1;

  const HERE = PLANE + ROW + (ODD ? 4 : 20);
  const HALF = ODD ? 0 : 16;
  const UP_X = ODD ? 20 : -16;
  const DOWN_X = ODD ? 16 : -20;
  const UP_I = I == 0 ? UP_X : I == 1 ? ROW : PLANE;
  const UP_J = J == 0 ? UP_X : J == 1 ? ROW : PLANE;
  const UP_K = K == 0 ? UP_X : K == 1 ? ROW : PLANE;
  const DOWN_I = I == 0 ? DOWN_X : -UP_I;
  const DOWN_J = J == 0 ? DOWN_X : -UP_J;
  const DOWN_K = K == 0 ? DOWN_X : -UP_K;

  const VI = HERE + I * ARRAY;
  const VJ = HERE + J * ARRAY;
  const VK = HERE + K * ARRAY;
  const NII = HERE + ARRAY * (I == 2 ? 3 : I == 1 && ALL ? 7 : 0);
  const NIJ = HERE + ARRAY * (I + J == 1 ? 1 : I + J == 3 && ALL ? 8 : 2);
  const NIK = HERE + ARRAY * (I + K == 1 ? 1 : I + K == 3 && ALL ? 8 : 2);
  const EIJ = HERE + ARRAY * (3 + I + J + (ALL && I > J ? 5 : 0));
  const EIK = HERE + ARRAY * (3 + I + K + (ALL && I > K ? 5 : 0));

  // The four v_j around the face serve both the normal and the shear flux.
  const own = v128.load(v, VI);
  const j00 = v128.load(v, VJ + DOWN_I);
  const j01 = v128.load(v, VJ + DOWN_I + UP_J);
  const j10 = v128.load(v, VJ);
  const j11 = v128.load(v, VJ + UP_J);
  const aheadJ = f32x4.mul(v128.load(c, NIJ), f32x4.sub(j11, j10));
  const behindJ = f32x4.mul(v128.load(c, NIJ + DOWN_I), f32x4.sub(j01, j00));
  const eLowerJ = v128.load(c, EIJ);
  const eUpperJ = v128.load(c, EIJ + UP_J);
  const lowerJ = f32x4.mul(eLowerJ, f32x4.add(f32x4.sub(own, v128.load(v, VI + DOWN_J)), f32x4.sub(j10, j00)));
  const upperJ = f32x4.mul(eUpperJ, f32x4.add(f32x4.sub(v128.load(v, VI + UP_J), own), f32x4.sub(j11, j01)));
  let diagonal = f32x4.add(eLowerJ, eUpperJ);
  let residual = f32x4.add(f32x4.sub(aheadJ, behindJ), f32x4.sub(upperJ, lowerJ));
  // V8 does every load before any arithmetic, and runs out of registers. A store, overwritten below, makes it catch up.
  if (relax) v128.store(v, residual, VI);

  const k00 = v128.load(v, VK + DOWN_I);
  const k01 = v128.load(v, VK + DOWN_I + UP_K);
  const k10 = v128.load(v, VK);
  const k11 = v128.load(v, VK + UP_K);
  const aheadK = f32x4.mul(v128.load(c, NIK), f32x4.sub(k11, k10));
  const behindK = f32x4.mul(v128.load(c, NIK + DOWN_I), f32x4.sub(k01, k00));
  const eLowerK = v128.load(c, EIK);
  const eUpperK = v128.load(c, EIK + UP_K);
  const lowerK = f32x4.mul(eLowerK, f32x4.add(f32x4.sub(own, v128.load(v, VI + DOWN_K)), f32x4.sub(k10, k00)));
  const upperK = f32x4.mul(eUpperK, f32x4.add(f32x4.sub(v128.load(v, VI + UP_K), own), f32x4.sub(k11, k01)));
  diagonal = f32x4.add(diagonal, f32x4.add(eLowerK, eUpperK));
  residual = f32x4.add(residual, f32x4.add(f32x4.sub(aheadK, behindK), f32x4.sub(upperK, lowerK)));
  if (relax) v128.store(v, residual, VI);

  const nAhead = v128.load(c, NII);
  const nBehind = v128.load(c, NII + DOWN_I);
  const ahead = f32x4.mul(nAhead, f32x4.sub(v128.load(v, VI + UP_I), own));
  const behind = f32x4.mul(nBehind, f32x4.sub(own, v128.load(v, VI + DOWN_I)));
  diagonal = f32x4.add(diagonal, f32x4.add(nAhead, nBehind));
  residual = f32x4.add(residual, f32x4.add(v128.load(f, HALF), f32x4.sub(ahead, behind)));

  if (relax) {
    v128.store(v, f32x4.add(own, v128.and(mask, f32x4.mul(residual, f32x4.div(omega, diagonal)))), VI);
  } else {
    v128.store(out, v128.and(mask, residual), HALF + FLUX * at.RESIDUAL);
    v128.store(out, f32x4.add(ahead, f32x4.add(aheadJ, aheadK)), HALF + FLUX * at.NORMAL_FLUX);
    v128.store(out, lowerJ, HALF + FLUX * at.SHEAR_FLUX);
    v128.store(out, upperJ, HALF + FLUX * (at.SHEAR_FLUX + 1));
    v128.store(out, lowerK, HALF + FLUX * (at.SHEAR_FLUX + 2));
    v128.store(out, upperK, HALF + FLUX * (at.SHEAR_FLUX + 3));
    v128.store(out, diagonal, HALF + FLUX * at.DIAGONAL);
  }
}

/** Every second row of a plane, from row `y` on. */
function relaxRows<Axis, Odd, General>(tile: i32, c: i32, f: i32, y: i32, end: i32, omega: v128, mask: v128): void {
  let values = bytes(tile + y * at.TILE_ROW);
  let moduli = bytes(c + y * at.TILE_ROW);
  let force = bytes(f + y * at.BRICK_ROW);
  for (const last = bytes(tile + end * at.TILE_ROW); values < last; values += 2 * ROW) {
    inline.always(faces<Axis, Odd, General>(values, moduli, force, true, omega, mask, 0));
    moduli += 2 * ROW;
    force += 8 * at.BRICK_ROW;
  }
}

/** Red then black for one component. Black follows one plane behind red, while that plane is still in cache. */
function relaxComponent<Axis, General>(brick: i32, tile: i32, c: i32, f: i32, omega: f32): void {
  const I = <i32>alignof<Axis>();
  // These pass through memory, or V8 would work them out again in the innermost loop.
  const stage = tile - at.TILE + at.STAGE;
  set4(stage, f32x4.splat(omega));
  set4(stage + 4, unknownLanes(brick, I, 0));
  set4(stage + 8, unknownLanes(brick, I, 1));
  const omegas = get4(stage);
  const even = get4(stage + 4);
  const odd = get4(stage + 8);
  const firstY = firstUnknown(brick, I, 1);
  const endY = endUnknown(brick, I, 1);
  const firstZ = firstUnknown(brick, I, 2);
  const endZ = endUnknown(brick, I, 2);
  for (let step = 2 * firstZ; step < 2 * endZ + 2; step++) {
    const colour = step & 1;
    const z = (step >> 1) - colour;
    if (z < firstZ || z >= endZ) continue;
    const shift = (firstY + z + colour) & 1;
    const plane = z * at.TILE_PLANE;
    const force = f + brickRow(I, 0, z);
    inline.always(relaxRows<Axis, u8, General>(tile + plane, c + plane, force, firstY + shift, endY, omegas, even));
    inline.always(relaxRows<Axis, u16, General>(tile + plane, c + plane, force, firstY + 1 - shift, endY, omegas, odd));
  }
}

function sweepAs<General>(brick: i32, tile: i32, c: i32, f: i32, omega: f32): void {
  relaxComponent<u8, General>(brick, tile, c, f, omega);
  relaxComponent<u16, General>(brick, tile, c, f, omega);
  if (int(at.DIMENSION) == 3) relaxComponent<u32, General>(brick, tile, c, f, omega);
}

/** One red-black Gauss-Seidel sweep over the gathered tile, with coefficients `c` and right-hand side `f`. */
export function sweep(brick: i32, scratch: i32, c: i32, f: i32, omega: f32): void {
  if (int(brick + at.GENERAL)) sweepAs<u16>(brick, scratch + at.TILE, c, f, omega);
  else sweepAs<u8>(brick, scratch + at.TILE, c, f, omega);
}

function componentFluxes<Axis, General>(brick: i32, tile: i32, c: i32, f: i32, out: i32): void {
  const I = <i32>alignof<Axis>();
  const none = i32x4.splat(0);
  const even = unknownLanes(brick, I, 0);
  const odd = unknownLanes(brick, I, 1);
  const firstY = firstUnknown(brick, I, 1);
  const endY = endUnknown(brick, I, 1);
  for (let z = 0, depth = planes(); z < depth; z++) {
    const inPlane = z >= firstUnknown(brick, I, 2) && z < endUnknown(brick, I, 2);
    for (let y = 0; y < 8; y++) {
      const inRow = i32x4.splat(inPlane && y >= firstY && y < endY ? -1 : 0);
      const values = bytes(tile + z * at.TILE_PLANE + y * at.TILE_ROW);
      const moduli = bytes(c + z * at.TILE_PLANE + y * at.TILE_ROW);
      const force = bytes(f + brickRow(I, y, z));
      const to = bytes(out + brickRow(I, y, z));
      inline.always(faces<Axis, u8, General>(values, moduli, force, false, none, v128.and(even, inRow), to));
      inline.always(faces<Axis, u16, General>(values, moduli, force, false, none, v128.and(odd, inRow), to));
    }
  }
}

function fluxesAs<General>(brick: i32, tile: i32, c: i32, f: i32, out: i32): void {
  componentFluxes<u8, General>(brick, tile, c, f, out);
  componentFluxes<u16, General>(brick, tile, c, f, out);
  if (int(at.DIMENSION) == 3) componentFluxes<u32, General>(brick, tile, c, f, out);
}

/** The residual, fluxes and diagonal of the gathered tile. The residual is zero where there is no unknown. */
export function fluxes(brick: i32, scratch: i32, c: i32, f: i32, out: i32): void {
  if (int(brick + at.GENERAL)) fluxesAs<u16>(brick, scratch + at.TILE, c, f, out);
  else fluxesAs<u8>(brick, scratch + at.TILE, c, f, out);
}

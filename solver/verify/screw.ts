/**
 * An endless vertical strike-slip fault along x at y = 0, from the surface down to `depth`, in media for which the
 * method of images gives a closed form. The side at positive y moves by the slip along +x, against the other.
 *
 * Each field is a sum of terms a · atan(b / c), where b and c are linear in y and z, so one helper gives the
 * displacement and its gradient.
 */
import type { ScalarField } from '../amr/index.ts';
import type { Exact } from './exact.ts';

/** Images are added until their strength falls below this. */
const FAINTEST = 1e-10;

type AddScrew = (strength: number, y0: number, z0: number) => void;

/** `images` calls `add` for each screw dislocation at (y0, z0) that the point sees. Its cut runs up from there. */
function screws(mu: ScalarField, images: (add: AddScrew, y: number, z: number) => void): Exact {
  const field = (_: number, y: number, z: number): Float64Array => {
    const v = new Float64Array(12);
    const add: AddScrew = (strength, y0, z0) => {
      const [dy, dz, scale] = [y - y0, z0 - z, strength / (2 * Math.PI)];
      v[0] += scale * Math.atan(dz / dy);
      v[4] -= (scale * dz) / (dy * dy + dz * dz);
      v[5] -= (scale * dy) / (dy * dy + dz * dz);
    };
    images(add, y, z);
    return v;
  };
  return { field, mu, lambda: mu };
}

/** A fault from `centre - depth` to `centre + depth`: with its mirror image, one that breaks a free surface at `centre`. */
function addFault(add: AddScrew, strength: number, y0: number, centre: number, depth: number): void {
  add(strength, y0, centre + depth);
  add(-strength, y0, centre - depth);
}

/** The fault lies within a layer of rigidity `top` over a half-space. The field holds in the layer. */
export function screwInLayer(slip: number, depth: number, thickness: number, top: number, below: number): Exact {
  const reflection = (top - below) / (top + below);
  return screws(
    () => top,
    (add) => {
      addFault(add, slip, 0, 0, depth);
      for (let n = 1; Math.abs(reflection) ** n > FAINTEST; n++)
        for (const side of [-1, 1]) addFault(add, slip * reflection ** n, 0, 2 * side * n * thickness, depth);
    },
  );
}

/** The fault parts two rocks. The softer one takes more of the slip. */
export function screwBetween(slip: number, depth: number, negative: number, positive: number): Exact {
  return screws(
    (_, y) => (y < 0 ? negative : positive),
    (add, y) => addFault(add, (2 * slip * (y < 0 ? positive : negative)) / (negative + positive), 0, 0, depth),
  );
}

/** The fault lies in the middle of an upright zone of rigidity `inside`. */
export function screwInZone(slip: number, depth: number, width: number, inside: number, outside: number): Exact {
  const reflection = (outside - inside) / (outside + inside);
  return screws(
    (_, y) => (Math.abs(y) < width / 2 ? inside : outside),
    (add, y) => {
      const within = Math.abs(y) < width / 2;
      for (let n = 0; Math.abs(reflection) ** n > FAINTEST; n++) {
        const strength = slip * reflection ** n;
        addFault(add, within ? strength : (1 - reflection) * strength, -Math.sign(y) * n * width, 0, depth);
        if (within && n > 0) addFault(add, strength, Math.sign(y) * n * width, 0, depth);
      }
    },
  );
}

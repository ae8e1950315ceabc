import { moduliAtPoint, type Moduli } from '../amr/index.ts';

/** λ and μ at each point, as the medium gives them and before any mesh has averaged them. */
export function sampleModuli(moduli: Moduli, xyz: Float64Array): Float64Array {
  const values = new Float64Array((2 * xyz.length) / 3);
  const pair = new Float64Array(2);
  for (let at = 0, out = 0; at < xyz.length; at += 3, out += 2) {
    moduliAtPoint(moduli, xyz[at], xyz[at + 1], xyz[at + 2], pair);
    values[out] = pair[0];
    values[out + 1] = pair[1];
  }
  return values;
}

/** The rows of a velocity model, held compactly: 24 bytes each. */
import { InputError, type InputPlace } from '../../base/input-error.ts';
import { checkCount } from '../limits.ts';

export const MEDIUM_LIMITS = {
  /** Rows of all the files of one medium. */
  rows: 40_000_000,
  /** Distinct horizontal positions. */
  positions: 4_000_000,
  /** Rows of a 1-D model. */
  layers: 100_000,
  /** Nodes of a binary grid, which is thinned to `gridNodesKept` as it is read. */
  gridNodes: 250_000_000,
  gridNodesKept: 16_000_000,
} as const;

const grown = <Values extends Float32Array | Float64Array | Uint32Array>(values: Values): Values => {
  const larger = new (values.constructor as new (length: number) => Values)(2 * values.length);
  larger.set(values);
  return larger;
};

/** Room for an ordinary model from the start. Memory that is never written costs nothing. */
const FIRST_ROWS = 1 << 18;
const FIRST_POSITIONS = 1 << 12;
const bits = new Int32Array(4);
const doubles = new Float64Array(bits.buffer);

export class MediumSamples {
  count = 0;
  position = new Uint32Array(FIRST_ROWS);
  z = new Float32Array(FIRST_ROWS);
  /** Vp, Vs and density, or two moduli. NaN where there is no value. */
  values = [0, 1, 2].map(() => new Float32Array(FIRST_ROWS));
  /** 0 in a binary file. */
  line = new Uint32Array(FIRST_ROWS);

  /** Each horizontal position once, in order of first appearance. */
  positions = 0;
  x = new Float64Array(FIRST_POSITIONS);
  y = new Float64Array(FIRST_POSITIONS);

  private readonly files: { file: string; first: number }[] = [];
  /** An open-addressed table of position + 1. */
  private slots = new Uint32Array(4 * FIRST_POSITIONS);

  startFile(file: string): void {
    this.files.push({ file, first: this.count });
  }

  /** Sample −1 stands for the first file as a whole. */
  placeOf(sample: number): InputPlace {
    const { file } = this.files.findLast(({ first }) => first <= sample) ?? this.files[0];
    return { file, line: this.line[sample] || undefined };
  }

  refuse(sample: number, reason: string): never {
    throw new InputError(reason, this.placeOf(sample));
  }

  add(x: number, y: number, z: number, a: number, b: number, c: number, line: number): void {
    if (this.count === this.z.length) {
      [this.position, this.z, this.line] = [grown(this.position), grown(this.z), grown(this.line)];
      this.values = this.values.map(grown);
    }
    const n = this.count++;
    if (n === MEDIUM_LIMITS.rows) checkCount(n + 1, MEDIUM_LIMITS.rows, 'rows', this.placeOf(n));
    this.position[n] = this.positionAt(x + 0, y + 0);
    this.z[n] = z;
    this.values[0][n] = a;
    this.values[1][n] = b;
    this.values[2][n] = c;
    this.line[n] = line;
  }

  private slotOf(x: number, y: number): number {
    doubles[0] = x;
    doubles[1] = y;
    let hash = 0;
    for (let word = 0; word < 4; word++) {
      hash = Math.imul(hash ^ bits[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (const mask = this.slots.length - 1; ; hash++) {
      const known = this.slots[hash & mask] - 1;
      if (known < 0 || (this.x[known] === x && this.y[known] === y)) return hash & mask;
    }
  }

  private positionAt(x: number, y: number): number {
    if (this.positions === this.x.length) {
      [this.x, this.y] = [grown(this.x), grown(this.y)];
      this.slots = new Uint32Array(4 * this.x.length);
      for (let known = 0; known < this.positions; known++)
        this.slots[this.slotOf(this.x[known], this.y[known])] = known + 1;
    }
    const slot = this.slotOf(x, y);
    if (this.slots[slot] === 0) {
      this.x[this.positions] = x;
      this.y[this.positions] = y;
      this.slots[slot] = ++this.positions;
      if (this.positions > MEDIUM_LIMITS.positions)
        checkCount(this.positions, MEDIUM_LIMITS.positions, 'horizontal positions', this.placeOf(this.count - 1));
    }
    return this.slots[slot] - 1;
  }
}

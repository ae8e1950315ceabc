import { turnedModuli, turnedVector, turnedVectors, turnValues, unturnedMesh } from './half-space/turn.ts';
import type { FirstGuess, Hierarchy } from './hierarchy.ts';
import { turnedLoads } from './loads/loads.ts';
import type { Loads, Moduli } from './problem.ts';
import { boxesOf, noDiagnostics, reportOf, type Diagnostics } from './reporting.ts';
import type { Quantity } from './sampling/chunk.ts';
import { sample } from './sampling/sample.ts';
import type { Solution } from './solution.ts';

/**
 * A mesh that outlives one solve. Its loads and its moduli can be replaced, and solved for from the last answer.
 * `openHalfSpace` and `openBox` make one that is adapted to its first problem and solved. The box never changes.
 */
export abstract class Domain {
  protected readonly hierarchy: Hierarchy;
  protected diagnostics: Diagnostics;
  /** How far the mesh's axes are turned from the problem's. See `half-space/turn.ts`. */
  private readonly angle: number;

  protected constructor(hierarchy: Hierarchy, faultDistance: number, angle = 0) {
    this.hierarchy = hierarchy;
    this.diagnostics = noDiagnostics(faultDistance);
    this.angle = angle;
  }

  /** Solves on the mesh as it is, but for evening out the cells around a point force. */
  abstract solve(): void;

  /** Refines the mesh wherever the present loads and moduli need it, and solves. No cell is ever made coarser. */
  abstract adapt(): Promise<void>;

  /** Replaces all the loads but those given with a box. The answer is out of date until the next solve. */
  setLoads(loads: Loads, guess: FirstGuess = 'last'): void {
    this.hierarchy.setLoads(this.inMeshAxes(loads), guess);
    this.forgetSolves();
  }

  /** The answer is out of date until the next solve. */
  setModuli(moduli: Moduli): void {
    if (this.angle && moduli.kind !== 'table')
      throw new Error('A mesh that is turned takes its moduli only as a table.');
    this.hierarchy.setModuli(this.angle ? turnedModuli(moduli, this.angle) : moduli);
    this.forgetSolves();
  }

  protected inMeshAxes(loads: Loads): Loads {
    return this.angle ? turnedLoads(loads, (vector) => turnedVector(vector, this.angle)) : loads;
  }

  /** What was measured of one problem says nothing of the next. */
  protected forgetSolves(): void {
    this.diagnostics = noDiagnostics(this.diagnostics.errorEstimate.faultDistance);
  }

  /** `Solution` says what each quantity is. */
  sample(quantity: Quantity, xyz: Float64Array): Float64Array {
    const { angle, hierarchy } = this;
    if (!angle) return sample(hierarchy, quantity, xyz);
    return turnValues(quantity, sample(hierarchy, quantity, turnedVectors(xyz, angle)), -angle);
  }

  /** The report as it stands, and a view of the answer, which follows any later solve. To dispose of it ends the domain. */
  solution(): Solution {
    const { angle, hierarchy } = this;
    const { dim, lower, upper } = hierarchy.box;
    const solution: Solution = {
      dim,
      lower,
      upper,
      report: reportOf(hierarchy, this.diagnostics),
      displacement: (xyz) => this.sample('displacement', xyz),
      gradient: (xyz) => this.sample('gradient', xyz),
      stress: (xyz) => this.sample('stress', xyz),
      moduli: (xyz) => this.sample('moduli', xyz),
      level: (xyz) => this.sample('level', xyz),
      boxes: () => boxesOf(hierarchy),
      dispose: () => this.dispose(),
    };
    return angle ? { ...solution, ...unturnedMesh(solution, angle) } : solution;
  }

  dispose(): void {
    this.hierarchy.dispose();
  }
}

/** A new domain after its first `adapt`. If that fails, the memory is freed. */
export async function adapted(domain: Domain): Promise<Domain> {
  try {
    await domain.adapt();
    return domain;
  } catch (error) {
    domain.dispose();
    throw error;
  }
}

/**
 * What the solver is given: div σ + f = 0, σ = μ (∇v + ∇vᵀ) + λ (div v) I, with prescribed jumps in v.
 * It has no units. With lengths in km, displacement in m and moduli in GPa, stress comes out in MPa.
 */
import type { Vec3 } from '../base/vector.ts';

export type ScalarField = (x: number, y: number, z: number) => number;

/**
 * A flat convex polygon across which the displacement jumps. Its normal follows the vertices by the right-hand rule,
 * and `jump` is the displacement on the side the normal points to, less that on the other side.
 * In 2-D there are two vertices a, b with z = 0, and the normal is (a.y − b.y, b.x − a.x).
 * Whatever lies outside the box is cut off.
 */
export interface Dislocation {
  vertices: readonly Vec3[];
  jump: Vec3;
}

/** A force at a point. In 2-D it is a force for each unit of length along z. */
export interface PointForce {
  point: Vec3;
  force: Vec3;
}

/** What deforms the rock. It is plain data and knows no mesh. Each kind has a file in `loads`. */
export interface Loads {
  dislocations: readonly Dislocation[];
  pointForces?: readonly PointForce[];
}

/**
 * Columns of λ and μ, linear between nodes in all three directions and constant beyond the last ones.
 * Its arrays must not change once it has been used, as what is worked out from them is cached.
 */
export interface ModuliTable {
  kind: 'table';
  /** Columns along the table's own two horizontal axes; 1 and 1 for layers. */
  size: readonly [number, number];
  /** The columns' coordinates u and v along those axes: increasing, and roughly in the problem's unit of length. */
  axes: readonly [Float64Array, Float64Array];
  /** Never decreasing. A repeated value is an interface. */
  z: Float64Array;
  /** Node (i, j, k) is at (j * size[0] + i) * z.length + k. */
  lambda: Float32Array;
  mu: Float32Array;
  /**
   * Where the table lies: u and v on a lattice with increasing axes `x` and `y`, node (a, b) at b * x.length + a.
   * Bilinear, and constant beyond the lattice. They vary smoothly however uneven the columns are, so a coarse lattice
   * blurs nothing.
   */
  lookup: { x: Float64Array; y: Float64Array; u: Float64Array; v: Float64Array };
  /** For a grid that bends too sharply for the lookup: x and y of each column in turn, with straight lines between. */
  positions?: Float64Array;
  /** The angle in radians from the lookup's x axis toward its y axis at which the problem's x axis lies. 0 if absent. */
  turn?: number;
}

/** Functions cannot cross threads, so these are evaluated on one. Prefer a table. */
interface ModuliFunctions {
  kind: 'functions';
  lambda: ScalarField;
  mu: ScalarField;
}

export type Moduli = ModuliTable | ModuliFunctions;

/**
 * The condition on component i at a wall normal to axis j: `displacement` gives v_i, `stress` gives σ_ij and
 * `strain` gives v_i,j + v_j,i (for i ≠ j only). No value means zero.
 */
export interface BoundaryCondition {
  kind: 'displacement' | 'stress' | 'strain';
  value?: ScalarField;
}

/** A box, and what is given on its walls and in it. In 2-D (plane strain) every third entry is ignored and z is 0. */
export interface GivenBox {
  dim: 2 | 3;
  lower: Vec3;
  upper: Vec3;
  /** Cells of level 0 along each axis. */
  baseCells: Vec3;
  /** Indexed by wall (2 * axis, plus 1 for the upper one), then by component. */
  boundaries: readonly (readonly BoundaryCondition[])[];
  bodyForce?: readonly (ScalarField | undefined)[];
  /** The first guess; zero if absent. */
  initial?: readonly (ScalarField | undefined)[];
}

export interface BoxProblem extends GivenBox, Loads {
  moduli: Moduli;
}

/** A problem in z ≥ 0 with a free surface at z = 0. The solver chooses the box and the mesh to suit its dislocations. */
export interface HalfSpaceProblem extends Loads {
  moduli: Moduli;
  targets: readonly Target[];
}

/** Where the answer is wanted. The mesh is fine only as far as these need. */
export type Target =
  | { kind: 'points'; xyz: Float64Array; stress: boolean }
  /** The whole of a horizontal plane: the surface when z is 0. */
  | { kind: 'plane'; z: number; stress: boolean }
  /** A vertical section from (x, y) to (x, y), from the surface down to `zMax`. */
  | { kind: 'section'; from: readonly [number, number]; to: readonly [number, number]; zMax: number; stress: boolean };

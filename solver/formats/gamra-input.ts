/** The input files of Gamra, the program of Landry and Barbot (2016): a whole boundary-value problem in a box. */
import { parse } from 'node:path';
import type { BoundaryCondition, BoxProblem, BoxSettings, ScalarField } from '../amr/index.ts';
import type { Message } from '../base/message.ts';
import type { Vec3 } from '../base/vector.ts';
import { faultDislocation, type OkadaFault } from '../earth/okada.ts';
import { parseDatabase, type InputBlock, type IndexBox } from './gamra/database.ts';
import { faultFromRow } from './gamra/expression.ts';
import { readField, unlessZero } from './gamra/fields.ts';
import {
  numbersOf,
  optionalBlock,
  optionalEntry,
  refuse,
  requiredBlock,
  requiredEntry,
  rowsOf,
  truthOf,
  wholeNumberOf,
} from './gamra/keys.ts';
import { readModuli } from './gamra/moduli.ts';
import { readSource } from './gamra/source.ts';
import { checkCount, LIMITS } from './limits.ts';

export interface GamraInput {
  name: string;
  problem: BoxProblem;
  /** As the file gives them, so `minLevel` may exceed `maxLevel`. */
  settings: BoxSettings;
  /** The file itself, then those that it includes. */
  files: string[];
  /** One for each of the problem's dislocations. */
  faults: OkadaFault[];
  warnings: Message[];
}

const AXIS_NAMES = 'xyz';
const MAX_LEVELS = 31;
const MAX_BASE_CELLS = 2 ** 27;
/** These tune the original's output and its coarsest solve, and leave the problem as it is. */
const WITHOUT_EFFECT = /^(offset_vector_on_output|enable_logging|coarse_solver_\w+|\w+_choice|\w+_method)$/;

export const looksLikeGamraInput = (head: string): boolean =>
  /^[ \t]*(Main|Elastic|CartesianGridGeometry|PatchHierarchy)\s*\{/m.test(head);

const toVec3 = (values: ArrayLike<number>, third: number): Vec3 => [values[0], values[1], values[2] ?? third];

function readBaseCells(geometry: InputBlock, dim: number): Vec3 {
  const entry = requiredEntry(geometry, 'domain_boxes');
  const isBox = (value: unknown): value is IndexBox => {
    const { first, last } = value as Partial<IndexBox>;
    return first?.length === dim && last?.length === dim && first.every((index, axis) => index <= last[axis]);
  };
  const boxes = [...entry.others, ...entry.numbers];
  if (!boxes.every(isBox))
    refuse(entry, `must give the first and last cell, as in ${dim === 2 ? '[(0,0),(7,7)]' : '[(0,0,0),(7,7,3)]'}.`);
  const sides = ({ first, last }: IndexBox): number[] => last.map((index, axis) => index - first[axis] + 1);
  const cellsIn = (box: IndexBox): number => sides(box).reduce((product, side) => product * side);
  const hull = boxes.reduce((a, b) => ({
    first: a.first.map((index, axis) => Math.min(index, b.first[axis])),
    last: a.last.map((index, axis) => Math.max(index, b.last[axis])),
  }));
  checkCount(cellsIn(hull), MAX_BASE_CELLS, 'cells in domain_boxes', entry.place());
  if (boxes.reduce((sum, box) => sum + cellsIn(box), 0) !== cellsIn(hull))
    refuse(entry, 'must fill one rectangular box.');
  return toVec3(sides(hull), 1);
}

function readGeometry(geometry: InputBlock, dim: number): Pick<BoxProblem, 'lower' | 'upper' | 'baseCells'> {
  const periodic = optionalEntry(geometry, 'periodic_dimension');
  if (periodic && numbersOf(periodic).some(Boolean))
    refuse(periodic, 'asks for a periodic box, which Slipfield does not solve.');
  const [lowerEntry, upperEntry] = ['x_lo', 'x_up'].map((name) => requiredEntry(geometry, name));
  const [lower, upper] = [lowerEntry, upperEntry].map((entry) => numbersOf(entry, dim));
  if (upper.some((value, axis) => value <= lower[axis])) refuse(upperEntry, 'must exceed x_lo along every axis.');
  return { lower: toVec3(lower, 0), upper: toVec3(upper, 0), baseCells: readBaseCells(geometry, dim) };
}

function readBoundaries(block: InputBlock, axes: number[]): BoundaryCondition[][] {
  return axes.flatMap((normal) =>
    ['lower', 'upper'].map((side) =>
      axes.map((component): BoundaryCondition => {
        const name = `v${AXIS_NAMES[component]}_${AXIS_NAMES[normal]}_${side}`;
        const fixed = truthOf(requiredEntry(block, `${name}_is_dirichlet`));
        const inWall =
          block.entries.get(`${name}_ijk`)?.numbers.length === axes.length
            ? axes
            : axes.filter((axis) => axis !== normal);
        const value = unlessZero(readField(block, name, inWall) ?? refuse(block, `has no ${name}.`));
        // The original's shear "stress" is v_i,j + v_j,i, without μ.
        return { kind: fixed ? 'displacement' : component === normal ? 'stress' : 'strain', value };
      }),
    ),
  );
}

function readFaults(elastic: InputBlock, dim: number, warnings: Message[]): OkadaFault[] {
  const entry = optionalEntry(elastic, 'faults');
  if (!entry) return [];
  checkCount(entry.numbers.length / 9, LIMITS.patches, 'faults', entry.place());
  const faults = rowsOf(entry, 9, 'slip, x, y, z, length, width, strike, dip, rake').map(faultFromRow);
  const extent = ({ length, width }: OkadaFault): number => (dim === 2 ? length : Math.min(length, width));
  const negative = faults.findIndex((fault) => extent(fault) < 0);
  if (negative >= 0) refuse(entry, `has a negative length or width in row ${negative + 1}.`);
  const kept = faults.filter((fault) => extent(fault) > 0);
  if (kept.length < faults.length)
    warnings.push({
      cause: `Faults of no length or width are skipped: ${faults.length - kept.length} of ${faults.length}.`,
    });
  if (dim === 2 && kept.some(({ dipDeg, rakeDeg }) => dipDeg !== 90 || rakeDeg % 180 !== 0)) {
    warnings.push({
      cause:
        'In 2-D a fault is its top edge, and only the horizontal part of its slip is used. Give dip 90 and rake 0 or 180.',
    });
  }
  return kept;
}

function readSettings(
  elastic: InputBlock,
  solver: InputBlock | undefined,
  hierarchy: InputBlock,
  dim: number,
  warnings: Message[],
): BoxSettings {
  const whole = (block: InputBlock | undefined, name: string, otherwise: number, least = 0): number => {
    const entry = optionalEntry(block, name);
    return entry ? wholeNumberOf(entry, least, 1_000_000) : otherwise;
  };
  const size = (block: InputBlock | undefined, name: string): number | undefined => {
    const entry = optionalEntry(block, name);
    return entry && (numbersOf(entry, 1)[0] < 0 ? refuse(entry, 'cannot be negative.') : numbersOf(entry)[0]);
  };
  const ratios = [...(optionalBlock(hierarchy, 'ratio_to_coarser')?.entries.values() ?? [])];
  if (ratios.some((entry) => numbersOf(entry).some((ratio) => ratio !== 2))) {
    warnings.push({ cause: 'ratio_to_coarser is ignored: each level has cells half the size of the last.' });
  }
  const relative = optionalEntry(solver, 'relative_residual_tol');
  const relativeTolerance = relative ? numbersOf(relative, 1)[0] : 0;
  return {
    maxLevel: wholeNumberOf(requiredEntry(hierarchy, 'max_levels'), 1, MAX_LEVELS) - 1,
    minLevel: whole(elastic, 'min_full_refinement_level', 0),
    refineThreshold: size(elastic, 'adaption_threshold') ?? 1e-15,
    refinementPoints: rowsOf(optionalEntry(elastic, 'refinement_points'), dim, 'one point').map((row) =>
      toVec3(row, 0),
    ),
    preSweeps: whole(solver, 'num_pre_sweeps', 1),
    postSweeps: whole(solver, 'num_post_sweeps', 1),
    maxCycles: whole(solver, 'max_cycles', 10, 1),
    residualTolerance: size(solver, 'residual_tol') ?? 1e-6,
    relativeResidualTolerance: relativeTolerance > 0 ? relativeTolerance : undefined,
  };
}

export async function readGamraInput(path: string): Promise<GamraInput> {
  const warnings: Message[] = [];
  const source = await readSource(path);
  const root = parseDatabase(source, warnings);
  const [main, elastic, geometry, hierarchy] = ['Main', 'Elastic', 'CartesianGridGeometry', 'PatchHierarchy'].map(
    (name) => requiredBlock(root, name),
  );
  const levelSet = [...elastic.entries.values(), ...elastic.blocks.values()].find(({ name }) =>
    name.startsWith('level_set'),
  );
  if (levelSet) refuse(levelSet, 'asks for an embedded boundary, which Slipfield does not solve.');

  const dim = wholeNumberOf(requiredEntry(main, 'dim'), 2, 3) as 2 | 3;
  const axes = [0, 1, 2].slice(0, dim);
  const box = readGeometry(geometry, dim);
  const faults = readFaults(elastic, dim, warnings);
  const walls = requiredBlock(elastic, 'boundary_conditions');
  const vectorField = (prefix: string): (ScalarField | undefined)[] =>
    axes.map((axis) => unlessZero(readField(elastic, prefix + AXIS_NAMES[axis], axes)));
  const problem: BoxProblem = {
    dim,
    ...box,
    moduli: readModuli(elastic, axes, box.lower, box.upper),
    dislocations: faults.map((fault) => faultDislocation(fault, dim)),
    boundaries: readBoundaries(walls, axes),
    // v_rhs is div σ.
    bodyForce: vectorField('v_rhs_').map((rhs) => rhs && ((x, y, z) => -rhs(x, y, z))),
    initial: vectorField('v_initial_'),
  };
  const solver = optionalBlock(elastic, 'fac_solver');
  const settings = readSettings(elastic, solver, hierarchy, dim, warnings);

  // A misspelt key would otherwise leave out a fault or a force in silence.
  const unread = [elastic, walls, solver]
    .flatMap((block) => (block ? [...block.entries.keys(), ...block.blocks.keys()] : []))
    .filter((name) => !WITHOUT_EFFECT.test(name));
  if (unread.length > 0) warnings.push({ cause: `These keys are not used: ${unread.slice(0, 20).join(', ')}.` });

  const [name] = optionalEntry(main, 'base_name')?.others ?? [];
  return {
    name: typeof name === 'string' ? name : parse(path).name,
    problem,
    settings,
    files: source.files,
    faults,
    warnings,
  };
}

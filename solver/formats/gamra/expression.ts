/** Expressions in x, y and z, compiled to closures. No text is ever run as JavaScript. */
import type { ScalarField } from '../../amr/index.ts';
import { InputError } from '../../base/input-error.ts';
import { okada, type OkadaFault, type OkadaField } from '../../earth/okada.ts';
import { quote } from '../text/decode.ts';
import { parseExpression, type Syntax } from './expression-syntax.ts';

type Step = () => number;
/** A number where the value is known before the point is. */
type Term = number | Step;

interface Scope {
  /** What each name stands for at this stage of the expression. */
  names: Map<string, Term>;
  okada: Map<string, OkadaField>;
}

const MAX_DEPTH = 1000;

const BINARY: Record<string, (a: Step, b: Step) => Step> = {
  '+': (a, b) => () => a() + b(),
  '-': (a, b) => () => a() - b(),
  '*': (a, b) => () => a() * b(),
  '/': (a, b) => () => a() / b(),
  '^': (a, b) => () => a() ** b(),
  '<': (a, b) => () => +(a() < b()),
  '>': (a, b) => () => +(a() > b()),
  '<=': (a, b) => () => +(a() <= b()),
  '>=': (a, b) => () => +(a() >= b()),
  '==': (a, b) => () => +(a() === b()),
  '!=': (a, b) => () => +(a() !== b()),
  '&&': (a, b) => () => +(a() !== 0 && b() !== 0),
  '||': (a, b) => () => +(a() !== 0 || b() !== 0),
};

const SAME_AS_MATH = 'sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log log2 log10 sqrt abs sign';
const OF_ONE = new Map<string, (value: number) => number>([
  ...SAME_AS_MATH.split(' ').map((name) => [name, Math[name as 'sin']] as const),
  ['ln', Math.log],
  ['rint', Math.round],
]);

const total = (values: number[]): number => values.reduce((sum, value) => sum + value);
const OF_MANY = new Map<string, { count?: number; apply: (values: number[]) => number }>([
  ['atan2', { count: 2, apply: ([y, x]) => Math.atan2(y, x) }],
  ['min', { apply: (values) => Math.min(...values) }],
  ['max', { apply: (values) => Math.max(...values) }],
  ['sum', { apply: total }],
  ['avg', { apply: (values) => total(values) / values.length }],
]);

const isKnown = (term: Term): term is number => typeof term === 'number';
const toStep = (term: Term): Step => (isKnown(term) ? () => term : term);

/** Builds a step on its operands, and runs it now if they are all known. */
function fold(operands: Term[], build: (...steps: Step[]) => Step): Term {
  const step = build(...operands.map(toStep));
  return operands.every(isKnown) ? step() : step;
}

/** The nine columns of a fault row. */
export function faultFromRow([slip, x, y, z, length, width, strikeDeg, dipDeg, rakeDeg]: number[]): OkadaFault {
  return { corner: [x, y, z], length, width, strikeDeg, dipDeg, rakeDeg, slip };
}

/** okada(λ, μ, nine fault columns, x, y, z, i) and d_okada(…, i, j). Calls on one fault and point share their work. */
function okadaCall(operands: Term[], scope: Scope): Term {
  const fixed = operands.slice(0, 11);
  const fieldOf = ([lambda, mu, ...row]: number[]): OkadaField => okada(faultFromRow(row), lambda, mu);
  if (fixed.every(isKnown) && !scope.okada.has(fixed.join())) {
    const field = fieldOf(fixed);
    let last: { x: number; y: number; z: number; values: Float64Array } | undefined;
    scope.okada.set(fixed.join(), (x, y, z) => {
      if (last?.x !== x || last.y !== y || last.z !== z) last = { x, y, z, values: field(x, y, z) };
      return last.values;
    });
  }
  if (operands.slice(14).some((index) => isKnown(index) && ![0, 1, 2].includes(index))) {
    throw new InputError("a component of Okada's solution is 0, 1 or 2");
  }
  const shared = fixed.every(isKnown) ? scope.okada.get(fixed.join()) : undefined;
  return fold(operands, (...steps) => {
    const [x, y, z, i, j] = steps.slice(11);
    return () => {
      const field = shared ?? fieldOf(steps.slice(0, 11).map((step) => step()));
      return field(x(), y(), z())[j ? 3 + 3 * i() + j() : i()];
    };
  });
}

function call(name: string, operands: Term[], scope: Scope): Term {
  const expect = (count: number | undefined): void => {
    if (count === undefined ? operands.length > 0 : operands.length === count) return;
    throw new InputError(
      `${name} takes ${count ?? 'one or more'} argument${count === 1 ? '' : 's'}, not ${operands.length}`,
    );
  };
  if (name === 'okada' || name === 'd_okada') {
    expect(name === 'okada' ? 15 : 16);
    return okadaCall(operands, scope);
  }
  const ofOne = OF_ONE.get(name);
  if (ofOne) {
    expect(1);
    return fold(operands, (a) => () => ofOne(a()));
  }
  const ofMany = OF_MANY.get(name);
  if (!ofMany) throw new InputError(`there is no function ${quote(name)}`);
  expect(ofMany.count);
  return fold(
    operands,
    (...steps) =>
      () =>
        ofMany.apply(steps.map((step) => step())),
  );
}

function assign(target: Syntax, value: Term, scope: Scope): Term {
  if (target.type !== 'Identifier') throw new InputError('only a name can be assigned to');
  if (isKnown(value)) {
    scope.names.set(target.name, value);
    return value;
  }
  const cell = { value: NaN };
  scope.names.set(target.name, () => cell.value);
  return () => (cell.value = value());
}

/** The value of the last term, after the assignments in those before it. */
function sequence(terms: Term[]): Term {
  if (terms.length === 0) throw new InputError('it is empty');
  const steps = terms.slice(0, -1).filter((term): term is Step => !isKnown(term));
  if (steps.length === 0) return terms.at(-1)!;
  const last = toStep(terms.at(-1)!);
  return () => {
    for (let n = 0; n < steps.length; n++) steps[n]();
    return last();
  };
}

function compile(node: Syntax, scope: Scope, depth: number): Term {
  if (depth > MAX_DEPTH) throw new InputError('it is nested too deeply');
  const child = (part: unknown): Term => compile(part as Syntax, scope, depth + 1);
  switch (node.type) {
    case 'Literal':
      if (typeof node.value === 'number') return node.value;
      break;
    case 'Identifier': {
      const term = scope.names.get(node.name);
      if (term === undefined) throw new InputError(`${quote(node.name)} has no value`);
      return term;
    }
    case 'UnaryExpression':
      if (node.operator === '+') return child(node.argument);
      if (node.operator === '-') return fold([child(node.argument)], (a) => () => -a());
      break;
    case 'BinaryExpression':
      if (node.operator === '=') throw new InputError('an assignment must stand alone, between commas');
      return fold([node.left, node.right].map(child), BINARY[node.operator]);
    case 'ConditionalExpression':
      return fold([node.test, node.consequent, node.alternate].map(child), (a, b, c) => () => (a() !== 0 ? b() : c()));
    case 'CallExpression':
      if (node.callee.type === 'Identifier') return call(node.callee.name as string, node.arguments.map(child), scope);
      break;
  }
  throw new InputError('it holds something other than numbers, names, operators and functions');
}

function compileText(text: string, known: ReadonlyMap<string, Term>): Term {
  const names = new Map<string, Term>([['_pi', Math.PI], ['_e', Math.E], ...known]);
  const scope: Scope = { names, okada: new Map() };
  const tree = parseExpression(text);
  const parts = tree.type === 'Compound' ? (tree.body as Syntax[]) : [tree];
  return sequence(
    parts.map((part, n) => {
      if (part.type === 'BinaryExpression' && part.operator === '=') {
        return assign(part.left as Syntax, compile(part.right as Syntax, scope, 0), scope);
      }
      // muParser would give the last value alone, so that "1,5" for one and a half would pass as 5.
      if (n < parts.length - 1) throw new InputError('only assignments may come before a comma');
      return compile(part, scope, 0);
    }),
  );
}

/** A number if the expression does not depend on the point. Throws InputError with a clause that gives the cause. */
export function compileField(text: string): number | ScalarField {
  const point = new Float64Array(3);
  const term = compileText(text, new Map(['x', 'y', 'z'].map((name, axis) => [name, () => point[axis]])));
  if (isKnown(term)) return term;
  return (x, y, z) => {
    point[0] = x;
    point[1] = y;
    point[2] = z;
    return term();
  };
}

export const evaluateConstant = (text: string, known: ReadonlyMap<string, number>): number =>
  toStep(compileText(text, known))();

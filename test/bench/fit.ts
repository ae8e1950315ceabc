/**
 * Fits each number in `solver/amr/adapt/presets.ts` again, with the others held. `SLIPFIELD_FIT=PATTERN` picks some.
 *
 * A number is stepped up and down by a factor for as long as that lowers the cost by 3% and keeps every case sound. The
 * cost is the work, or for the numbers of the error estimate, the estimate. A case is sound if its error is within both
 * half the tolerance and its estimate, or is no further past them than it was.
 */
import { FITTED, PRESETS } from '../../solver/amr/adapt/presets.ts';
import { casesFor, type Case, type Outcome } from './fit-cases.ts';
import type { Figure } from './whole-run.ts';

const cases = casesFor();
/** What the presets promise is chosen, not fitted. */
const PROMISES = ['tolerance', 'stressTolerance'];
const WHOLE_NUMBERS = ['sweeps', 'edgeMargin', 'spareHalvings'];
const MOST_STEPS = 3;
const LEAST_GAIN = 0.03;

interface Fitted {
  name: string;
  holder: Record<string, number>;
  key: string;
}

const numbersIn = (holder, path: string): Fitted[] =>
  Object.entries(holder).flatMap(([key, value]) =>
    typeof value === 'number' ? [{ name: path + key, holder, key }] : numbersIn(value, `${path}${key}.`),
  );

function casesOf(name: string): Case[] {
  if (/^station|pointForce/.test(name)) return cases.station;
  if (name.startsWith('box')) return cases.box;
  if (name.endsWith('omega2D')) return cases.plane;
  // The basin's answer is itself a `precise` solve.
  return name.startsWith('precise') ? cases.halfSpace.slice(0, -1) : cases.halfSpace;
}

function stepped(key: string, value: number, direction: number): number {
  if (WHOLE_NUMBERS.includes(key)) return value + direction;
  return Number((key.startsWith('omega') ? value + 0.05 * direction : value * 1.4 ** direction).toPrecision(3));
}

async function tryAll(some: Case[], quality: string): Promise<Outcome[]> {
  const outcomes = [];
  for (const one of some) outcomes.push(await one(quality));
  return outcomes;
}

const isSound = (now: Outcome, was: Outcome): boolean =>
  now.error <= Math.max(0.5, was.error) && now.error / now.estimate <= Math.max(1, was.error / was.estimate);

const asTheyStand = new Map<string, Outcome[]>();

async function fit({ name, holder, key }: Fitted): Promise<Figure> {
  const [group] = name.split('.');
  const [some, quality, start] = [casesOf(name), group in PRESETS ? group : 'standard', holder[key]];
  const id = `${quality} ${Object.keys(cases).find((kind) => cases[kind][0] === some[0])}`;
  if (!asTheyStand.has(id)) asTheyStand.set(id, await tryAll(some, quality));
  const before = asTheyStand.get(id);
  const measure = group === 'estimate' ? 'estimate' : 'work';
  const costOf = (outcomes: Outcome[]): number =>
    outcomes.reduce((product, outcome, n) => product * (outcome[measure] / before[n][measure] || 1), 1) **
    (1 / some.length);

  let best = { value: start, cost: 1 };
  for (const direction of [-1, 1]) {
    holder[key] = start;
    for (let step = 0; step < MOST_STEPS && (holder[key] = stepped(key, holder[key], direction)) >= 0; step++) {
      const outcomes = await tryAll(some, quality).catch((error) =>
        error.name === 'NotConverged' ? undefined : Promise.reject(error),
      );
      if (!outcomes?.every((outcome, n) => isSound(outcome, before[n]))) break;
      if (costOf(outcomes) > (1 - LEAST_GAIN) * best.cost) break;
      best = { value: holder[key], cost: costOf(outcomes) };
    }
  }
  holder[key] = start;
  const unit =
    best.value === start ? 'stands' : `in place of ${start}: ${Math.round(100 * (1 - best.cost))}% less ${measure}`;
  return { name, value: best.value, unit };
}

export async function run(): Promise<Figure[]> {
  const wanted = new RegExp(process.env.SLIPFIELD_FIT ?? '');
  const figures = [];
  for (const number of [...numbersIn(FITTED, ''), ...numbersIn(PRESETS, '')]) {
    if (!PROMISES.includes(number.key) && wanted.test(number.name)) figures.push(await fit(number));
  }
  const worst = [...asTheyStand].map(([id, outcomes]) => ({
    name: `Largest error as the numbers stand, ${id}`,
    value: Math.max(...outcomes.map(({ error }) => error)),
    unit: 'of the tolerance',
  }));
  return [...figures, ...worst.filter(({ value }) => value > 0)];
}

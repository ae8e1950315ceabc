/** Loads of every kind, handled together. */
import type { Vec3 } from '../../base/vector.ts';
import type { Octant } from '../mesh/octree.ts';
import type { Loads } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { dislocationKind } from './dislocation.ts';
import type { LoadKind } from './kind.ts';
import { pointForceKind } from './point-force.ts';

const KINDS: { [Name in keyof Required<Loads>]: LoadKind<Required<Loads>[Name][number]> } = {
  dislocations: dislocationKind,
  pointForces: pointForceKind,
};

const byKind = (loads: Loads): { name: string; kind: LoadKind<unknown>; some: readonly unknown[] }[] =>
  Object.entries(KINDS).map(([name, kind]) => ({ name, kind, some: loads[name as keyof Loads] ?? [] }));

export function turnedLoads(loads: Loads, turn: (vector: Vec3) => Vec3): Loads {
  const turned = byKind(loads).map(({ name, kind, some }) => [name, some.map((load) => kind.turned(load, turn))]);
  return Object.fromEntries(turned) as Loads;
}

/** If any load is refused, nothing has changed. */
export function storeLoads(context: Context, loads: Loads): void {
  for (const { kind, some } of byKind(loads)) for (const load of some) kind.check(load);
  for (const { kind, some } of byKind(loads)) kind.store?.(context, some);
}

export function addLoadsTo(context: Context, bricks: readonly number[], loads: Loads): void {
  for (const { kind, some } of byKind(loads)) {
    if (kind.addTo) for (const load of some) for (const brick of bricks) kind.addTo(context, brick, load);
  }
}

export const octantsNeededBy = (context: Context, loads: Loads): Octant[] =>
  byKind(loads).flatMap(({ kind, some }) => some.flatMap((load) => kind.needsRefined?.(context, load) ?? []));

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from '../../renderer/host/host.ts';
import { okada } from '../../solver/earth/okada.ts';
import { emptyStudy, type Study } from '../../solver/study/study.ts';

/** One buried left-lateral fault that strikes north through 20° E, 0° N, in a uniform half-space. */
export function smallStudy(quality: Study['accuracy']['quality'] = 'preview'): Study {
  const fault = { lengthKm: 20, widthKm: 10, strikeDeg: 0, dipDeg: 90, rakeDeg: 0, slipM: 2 };
  return {
    ...emptyStudy(),
    name: 'One fault',
    sources: [{ kind: 'rectangle', position: [20, 0, 2], anchor: 'top-centre', ...fault }],
    accuracy: { quality },
  };
}

/** A crust of two layers, for a study that needs an input file. */
export function writeLayers(folder: string, name = 'crust.nd') {
  const rows = ['0 5.0 2.9 2.5', '8 5.0 2.9 2.5', '8 6.5 3.7 2.9', '60 6.5 3.7 2.9'];
  writeFileSync(join(folder, name), `${rows.join('\n')}\n`);
  return join(folder, name);
}

export const withMedium = (study: Study, path: string): Study => ({
  ...study,
  medium: { kind: 'file', file: { path } },
});

/** 8 km east of the fault. */
export const SMALL_STUDY_POINT = [20 + 8 / 111.32, 0] as const;

/** Checks the northward displacement at that point against Okada's. */
export function assertSmallNorth(northM: number) {
  const fault = { corner: [-10, 0, 2] as const, length: 20, width: 10, strikeDeg: 0, dipDeg: 90, rakeDeg: 0, slip: 2 };
  const [expected] = okada(fault, 30, 30)(0, 8, 0);
  assert(Math.abs(northM / expected - 1) < 0.05, `${northM} m, where Okada has ${expected} m`);
}

/** Checks that the result on show is that of `smallStudy`. */
export async function assertSmallResult({ request }: Pick<Host, 'request'>) {
  const { values } = await request('points', { fields: [{ name: 'north' }], points: [SMALL_STUDY_POINT] });
  assertSmallNorth(values[0][0]);
}

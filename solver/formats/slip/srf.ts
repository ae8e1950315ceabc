/** The Standard Rupture Format, versions 1 and 2. Only the final slip is kept, so a file of any size can stream through. */
import { RADIANS } from '../../base/angles.ts';
import { InputError } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import { sum } from '../../earth/moment.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { wholeLines } from '../media/stream-table.ts';
import { isComment } from '../text/cells.ts';
import { detectEncoding, LINE_END, quote } from '../text/decode.ts';
import { readHead } from '../text/file.ts';
import { requireNumber } from '../text/numbers.ts';
import { checked, checkPatchCount, checkStatedCount, type SlipContent } from './checks.ts';

export const SRF_BLOCK = /^\s*(?:PLANE|POINTS)\s+\d+\s*$/i;
const PLANE_VALUES = 11;
const KM2_PER_CM2 = 1e-10;
/** A rough or curved fault has more area than its plane, but not this many times. */
const AREA_MISFIT = 1.5;
const NM_PER_DYNE_CM = 1e-7;

/** The grammar asks for so many words, or has them passed over. It gets no words once the file has ended. */
type Request = { take: number } | { skip: number };
type Grammar<Result> = Generator<Request, Result, string[]>;
type Cursor = { file: string; line?: number };

/** Counts, and not line ends, say where a value belongs. */
export async function readSrf(file: string): Promise<SlipContent> {
  const cursor: Cursor = { file };
  const grammar = rupture(cursor);
  let step = grammar.next();
  let taken: string[] = [];
  let line = 0;
  for await (const piece of wholeLines(file, detectEncoding(await readHead(file)) ?? 'utf-8')) {
    for (const text of new TextDecoder().decode(piece).split(LINE_END).slice(0, -1)) {
      line++;
      const found = isComment(text) ? [] : (text.match(/[^\s\p{Cc}]+/gu) ?? []);
      if (found.length) cursor.line = line;
      for (let at = 0; at < found.length && !step.done;) {
        const request = step.value;
        if ('skip' in request) {
          const passed = Math.min(request.skip, found.length - at);
          at += passed;
          request.skip -= passed;
          if (request.skip === 0) step = grammar.next([found[at - 1]]);
        } else if (taken.push(found[at++]) === request.take) {
          step = grammar.next(taken);
          taken = [];
        }
      }
    }
  }
  while (!step.done) step = grammar.next([]);
  return step.value;
}

function* words(request: Request, what: string, cursor: Cursor): Grammar<string[]> {
  const found = yield request;
  if (!found.length) throw new InputError(`The file ends within ${what}. It may be cut short.`, { ...cursor });
  return found;
}

function* numbers(count: number, what: string, cursor: Cursor): Grammar<number[]> {
  const found = yield* words({ take: count }, what, cursor);
  return found.map((word) => requireNumber(word.replace(',', '.'), what, { ...cursor }));
}

function checkWhole(values: number[], what: string, cursor: Cursor): void {
  const wrong = values.find((value) => !Number.isInteger(value) || value < 0);
  if (wrong !== undefined) throw new InputError(`Expected a count in ${what}, but found ${wrong}.`, { ...cursor });
}

function* rupture(cursor: Cursor): Grammar<SlipContent> {
  let [word] = yield* words({ take: 1 }, 'the header', cursor);
  let version = 1;
  if (!/^(PLANE|POINTS)$/i.test(word)) {
    version = requireNumber(word.replace(',', '.'), 'the version', { ...cursor });
    if (version !== 1 && version !== 2)
      throw new InputError(`SRF version ${word} is not read; 1.0 and 2.0 are.`, { ...cursor });
    [word] = yield* words({ take: 1 }, 'the header', cursor);
  }

  /** For each plane, the number of points up to its end, its cells' length over their width, and its area. */
  const planes: { end: number; aspect: number; areaKm2: number }[] = [];
  const patches: RectanglePatch[] = [];
  let [plane, momentNm] = [0, 0];
  for (; word !== undefined; [word] = yield { take: 1 }) {
    const keyword = word.toUpperCase();
    if (keyword !== 'PLANE' && keyword !== 'POINTS')
      throw new InputError(`Expected PLANE or POINTS, but found ${quote(word)}.`, { ...cursor });
    const [count] = yield* numbers(1, keyword, cursor);
    checkWhole([count], keyword, cursor);
    checkPatchCount(patches.length + count, { ...cursor });
    for (let i = 1; i <= count; i++) {
      if (keyword === 'PLANE') {
        const [, , columns, rows, lengthKm, widthKm] = yield* numbers(PLANE_VALUES, `plane ${i}`, cursor);
        checkWhole([columns, rows], `plane ${i}`, cursor);
        planes.push({
          end: (planes.at(-1)?.end ?? 0) + columns * rows,
          aspect: lengthKm / columns / (widthKm / rows),
          areaKm2: lengthKm * widthKm,
        });
      } else {
        while (plane < planes.length && patches.length >= planes[plane].end) plane++;
        const aspect = planes[plane]?.aspect;
        const point = yield* readPoint(
          version,
          aspect > 0 && aspect < Infinity ? aspect : 1,
          `point ${i} of ${count}`,
          cursor,
        );
        patches.push(point.patch);
        momentNm += point.momentNm;
      }
    }
  }
  const warnings = checkStatedCount(patches.length, planes.at(-1)?.end, 'points', { ...cursor });
  const statedKm2 = sum(planes.map(({ areaKm2 }) => areaKm2));
  const filledKm2 = sum(patches.map(({ lengthKm, widthKm }) => lengthKm * widthKm));
  if (statedKm2 > 0 && Math.abs(Math.log(filledKm2 / statedKm2)) > Math.log(AREA_MISFIT))
    warnings.push({
      cause:
        `The points' areas add up to ${rounded(filledKm2, 3)} km², but the planes have ${rounded(statedKm2, 3)} km². ` +
        'The points’ are used, so the moment may be wrong by as much. They should be in cm².',
    });
  if (!planes.length)
    warnings.push({ cause: 'The file has no PLANE block, so each point is taken as a square of its area.' });
  return { coordinates: 'geographic', patches, statedMomentNm: momentNm || undefined, warnings };
}

function* readPoint(
  version: number,
  aspect: number,
  what: string,
  cursor: Cursor,
): Grammar<{ patch: RectanglePatch; momentNm: number }> {
  const [lon, lat, depthKm, strikeDeg, dipDeg, areaCm2, , , vsCmS = 0, densityGCm3 = 0] = yield* numbers(
    version === 2 ? 10 : 8,
    what,
    cursor,
  );
  const place = { ...cursor };
  const [rakeDeg, alongCm, first, acrossCm, second, openingCm, third] = yield* numbers(7, what, cursor);
  checkWhole([first, second, third], what, cursor);
  if (areaCm2 < 0) throw new InputError(`The area of ${what} is negative.`, place);
  if (first + second + third > 0) yield* words({ skip: first + second + third }, `the slip rates of ${what}`, cursor);

  const slipCm = Math.hypot(alongCm, acrossCm);
  const patch: RectanglePatch = {
    shape: 'rectangle',
    position: [lon, lat, depthKm],
    anchor: 'centre',
    lengthKm: Math.sqrt(areaCm2 * KM2_PER_CM2 * aspect),
    widthKm: Math.sqrt((areaCm2 * KM2_PER_CM2) / aspect),
    strikeDeg,
    dipDeg,
    slipM: slipCm / 100,
    // The second component acts at the rake plus 90 degrees.
    rakeDeg: rakeDeg + Math.atan2(acrossCm, alongCm) / RADIANS,
    openingM: openingCm / 100,
  };
  // Unknown speeds and densities are written as -1.
  const rigidity = vsCmS > 0 && densityGCm3 > 0 ? densityGCm3 * vsCmS ** 2 : NaN;
  return { patch: checked(patch, 'geographic', place), momentNm: rigidity * areaCm2 * slipCm * NM_PER_DYNE_CM };
}

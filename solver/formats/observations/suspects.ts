/** Finds doubtful rows. None is dropped: each keeps its reason, and those that cannot be right leave the misfit. */
import { RADIANS, wrapLongitude } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { EARTH_RADIUS_KM } from '../../earth/frame.ts';
import type { GnssOffset, LineOfSightOffset } from '../../earth/observations.ts';
import { quote } from '../text/decode.ts';
import { splitList } from '../text/list.ts';
import { fillValueAdvice } from '../text/no-data.ts';
import { choiceOption } from '../text/numbers.ts';

type OffsetRow = GnssOffset | LineOfSightOffset;

/** The largest offsets measured, on the sea floor off Tohoku, are about half this. */
const LARGEST_OFFSET_M = 100;
/** Two listings of one site may differ by this much through rounding. */
const SAME_SITE_KM = 1;
const LINES_LISTED = 12;

const offsetsOf = (row: OffsetRow): number[] =>
  ('losM' in row ? [row.losM] : row.offsetM).filter((v) => !Number.isNaN(v));
const sigmasOf = (row: OffsetRow): readonly number[] => ('losM' in row ? [row.sigmaM] : row.sigmaM);

/** What a table knows of each row besides its values. */
interface Doubts {
  /** Its source. */
  groups?: string[];
  /** An offset of it, as written, that looks like a mark for no data. */
  fillValues?: (number | undefined)[];
}

/** Marks the rows, and gives a warning for each kind of doubt. */
export function markSuspects(file: string, rows: OffsetRow[], options: ReadOptions, doubts: Doubts = {}): Message[] {
  const { groups = [], fillValues = [] } = doubts;
  const count = (holds: (row: OffsetRow) => boolean): number => rows.filter(holds).length;
  const huge = (row: OffsetRow): boolean => offsetsOf(row).some((value) => Math.abs(value) > LARGEST_OFFSET_M);
  const badLook = (row: OffsetRow): boolean => 'look' in row && !(Math.abs(Math.hypot(...row.look) - 1) < 0.05);
  if (count((row) => offsetsOf(row).length > 0) === 0)
    throw new InputError('There are no offsets in the file.', { file });
  const fills = new Set(fillValues.filter((value) => value !== undefined));
  if (count(huge) > rows.length / 4)
    throw new InputError(
      `Many values exceed ${LARGEST_OFFSET_M} m, so they are not offsets. ` +
        (fills.size ? `${fillValueAdvice([...fills][0])}.` : 'Check the unit and the columns.'),
      { file },
    );
  if (count(badLook) > rows.length / 2)
    throw new InputError('The look vectors are not of length 1. Check the columns.', {
      file,
      line: rows.find(badLook)?.line,
    });

  const keep = choiceOption(options, 'suspect', ['use', 'skip'], { file }) === 'use';
  const warnings: Message[] = [];
  const mark = (
    reason: string,
    misfit: 'stays' | 'leaves',
    holds: (row: OffsetRow, index: number) => boolean,
  ): void => {
    const found = rows.filter(holds);
    if (!found.length) return;
    for (const row of found) {
      row.suspect = row.suspect ? `${row.suspect}; ${reason}` : reason;
      if (misfit === 'leaves') row.used = false;
    }
    const lines = found
      .slice(0, LINES_LISTED)
      .flatMap(({ line, name }) => (line ? [`${line}${name && ` ${quote(name)}`}`] : []));
    const more = found.length > LINES_LISTED ? ` and ${found.length - LINES_LISTED} more` : '';
    const which = lines.length
      ? `${found.length > 1 ? 'Lines' : 'Line'} ${lines.join(', ')}${more}`
      : `${found.length} pixels`;
    warnings.push({ cause: `${which}: ${reason}.${misfit === 'leaves' ? ' Shown, but left out of the misfit.' : ''}` });
  };
  const doubted = keep ? 'stays' : 'leaves';

  const negative = (row: OffsetRow): boolean => sigmasOf(row).some((sigma) => sigma < 0);
  mark('no offset is given', 'leaves', (row) => offsetsOf(row).length === 0);
  mark('the look vector is missing or not of length 1', 'leaves', badLook);
  for (const fill of [...fills].slice(0, LINES_LISTED))
    mark(fillValueAdvice(fill), doubted, (_, index) => fillValues[index] === fill);
  mark(`the offset exceeds ${LARGEST_OFFSET_M} m`, doubted, huge);
  mark('an uncertainty is negative', doubted, negative);
  // A source's rows were pasted in together, so if several have their columns out of order, the rest have too.
  const tally = new Map<string, { all: number; negative: number }>();
  groups.forEach((group, index) => {
    const { all, negative: bad } = tally.get(group) ?? { all: 0, negative: 0 };
    tally.set(group, { all: all + 1, negative: bad + Number(negative(rows[index])) });
  });
  mark('several rows from the same source have negative uncertainties', doubted, (row, index) => {
    const own = tally.get(groups[index]);
    return own !== undefined && tally.size > 1 && own.negative >= Math.max(2, own.all / 4) && !negative(row);
  });
  mark(
    'the correlation is not between -1 and 1',
    'stays',
    (row) => 'correlation' in row && Math.abs(row.correlation) > 1,
  );
  mark('an uncertainty is zero', 'stays', (row) => sigmasOf(row).includes(0));

  const misplaced = new Set<string>();
  const firstNamed = new Map<string, OffsetRow>();
  for (const row of rows.filter(({ name }) => name)) {
    const first = firstNamed.get(row.name) ?? row;
    firstNamed.set(row.name, first);
    const degrees = Math.hypot(wrapLongitude(row.lon - first.lon) * Math.cos(row.lat * RADIANS), row.lat - first.lat);
    if (degrees * RADIANS * EARTH_RADIUS_KM > SAME_SITE_KM) misplaced.add(row.name);
  }
  mark(`one name is given to places over ${SAME_SITE_KM} km apart`, 'stays', ({ name }) => misplaced.has(name));
  const seen = new Set<string>();
  mark('the row repeats an earlier one', doubted, (row) => {
    const key = [row.name, row.lon, row.lat, ...offsetsOf(row), ...('look' in row ? row.look : [])].join();
    return seen.has(key) || !seen.add(key);
  });
  if (options.exclude) mark('excluded by the option', 'leaves', excluded(file, rows, options.exclude));
  return warnings;
}

/** From a list such as "GOLD,2-8,15". A word that names a site is a name, even if it is all digits. */
function excluded(file: string, rows: OffsetRow[], list: string): (row: OffsetRow) => boolean {
  const isSite = (word: string): boolean => word !== '' && rows.some(({ name }) => name === word);
  // A site's own name may hold a blank.
  const words = list.split(',').flatMap((item) => (isSite(item.trim()) ? item.trim() : splitList(item)));
  const tests = words.map((word): ((row: OffsetRow) => boolean) => {
    if (isSite(word)) return ({ name }) => name === word;
    const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
    const onLines = ({ line = NaN }: OffsetRow): boolean => line >= Number(from) && line <= Number(to);
    if (rows.some(onLines)) return onLines;
    throw new InputError(`The option exclude lists ${quote(word)}, which is neither a site nor the line of a row.`, {
      file,
    });
  });
  return (row) => tests.some((test) => test(row));
}

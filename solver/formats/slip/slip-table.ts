/** A table with a patch in each row: a rectangle, or its three or four corners. */
import { RADIANS } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { nameSome } from '../../base/message.ts';
import { METRES_PER_UNIT, metresPer, unitScale } from '../../base/units.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { Position, RectanglePatch, Slip } from '../../earth/slip-model.ts';
import { LENGTH_UNITS, questionnaire, SLIP_UNITS, type Questionnaire } from '../questions.ts';
import { type Row } from '../text/cells.ts';
import { pairAmong, type Roles } from '../text/column-roles.ts';
import { Columns, type ColumnReader } from '../text/columns.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { fillValueAdvice } from '../text/no-data.ts';
import { numberOption } from '../text/numbers.ts';
import { placeReader, POSITIONS } from '../text/places.ts';
import { parseTable, refuseTotals, type Table } from '../text/table.ts';
import { isMeantAsUnit } from '../text/titles.ts';
import { checked, checkPatchCount, type SlipContent } from './checks.ts';
import { patchesOfFaces } from './faces.ts';
import { dipsToLeft, type Face } from './hanging-wall.ts';
import { magnitudeIn } from './header.ts';
import { COMPONENTS, cornersAmong, SLIPS, slipTableKind, VERTICALS } from './table-roles.ts';
import type { CornerRole, SlipRole } from './table-roles.ts';

const ANCHORS = {
  centre: 'Its centre',
  'top-centre': 'The middle of its top edge',
  'top-start': 'The top corner where its strike starts',
  'bottom-centre': 'The middle of its bottom edge',
  sift: 'NOAA SIFT: the place of the middle of its bottom edge, and the depth of its top',
};

/** How far down a patch a point lies, from 0 at its top to 1 at its bottom. */
const DOWN_DIP = {
  'top-start': 0,
  'top-centre': 0,
  top: 0,
  centre: 0.5,
  'centre-depth': 0.5,
  'bottom-centre': 1,
  bottom: 1,
};

/** What the program that wrote a table is known to mean. Titles and options come before it. */
export interface Dialect {
  roles?: Roles<SlipRole>;
  answers: ReadOptions;
  /** For the user, if the anchor is the dialect's. */
  note?: string;
}

function dialectOf({ titles = [] }: Table): Dialect | undefined {
  if (titles.some((title) => /^slp_ddip_m$/i.test(title)) && titles.some((title) => /^slp_am_m$/i.test(title)))
    return { answers: { anchor: 'centre' } };
  if (!titles.some((title) => /^unit ?_?(?:src|source)$/i.test(title))) return undefined;
  const note =
    'The rows are taken as NOAA’s SIFT unit sources: the place of the middle of the bottom edge, the depth of the top, ' +
    'sizes in km and slip in m. The option anchor gives another point.';
  return { answers: { anchor: 'sift', unit: 'km', 'slip-unit': 'm' }, note };
}

/** One table as it is being read. The questions are gathered first, and no row is read until they are settled. */
interface Reading {
  columns: Columns<SlipRole>;
  options: ReadOptions;
  ask: Questionnaire;
}

export function parseSlipTable(text: TextFile, options: ReadOptions, geometryOnly: boolean): Promise<SlipContent> {
  const table = parseTable(text, options);
  return patchesOfTable(table, options, geometryOnly, dialectOf(table));
}

export async function patchesOfTable(
  table: Table,
  options: ReadOptions,
  geometryOnly: boolean,
  dialect?: Dialect,
): Promise<SlipContent> {
  const { file, rows } = table;
  checkPatchCount(rows.length, { file });
  refuseTotals(table);
  const columns = new Columns(table, options, slipTableKind(table, options, geometryOnly), dialect?.roles);
  const reading = { columns, options, ask: questionnaire(options, file, dialect?.answers) };
  const corners = cornersAmong(columns.roles);
  const content = await (corners ? byCorners(reading, corners) : byRectangles(reading));
  if (dialect?.note && options.anchor === undefined) columns.note(dialect.note);
  const fill = rows.map(columns.fillValueIn([...SLIPS, 'rake'])).find((value) => value !== undefined);
  if (fill !== undefined) columns.note(`${fillValueAdvice(fill)}.`);
  return { ...content, statedMw: magnitudeIn(table.preamble), warnings: [...content.warnings, ...columns.warnings()] };
}

function checkWidths({ file, separator, titles, rows }: Table): void {
  const usual = titles?.length ?? rows[0].cells.length;
  // Without a separator to mark it, a missing cell would shift all that follow.
  const odd = rows.find(({ cells }) => separator === ' ' && cells.length !== usual);
  if (odd) throw new InputError(`The row has ${odd.cells.length} values, not ${usual}.`, { file, line: odd.line });
}

/** These options serve only columns that have no unit of their own. */
function keepingTitle({ columns, options }: Reading, role: SlipRole, option: string, km: number): number {
  if ((unitScale(options[option], 'length') ?? km) !== km)
    columns.note(`${quote(columns.title(role))} has a unit of its own, so the option ${option} does not apply to it.`);
  return km;
}

/** What turns a column of lengths into km. */
function toKm(reading: Reading, role?: SlipRole): number {
  const { columns, options, ask } = reading;
  const size = role === 'length' || role === 'width';
  // Some programs write depths in km beside sizes in m.
  const option = size && options['size-unit'] !== undefined ? 'size-unit' : 'unit';
  const titled = role && columns.scale(role, 'length', size ? undefined : 'depth-unit');
  if (titled) return keepingTitle(reading, role, option, titled);
  const unknown = role && isMeantAsUnit(columns.unit(role));
  return METRES_PER_UNIT[ask.choose(option, 'What is the unit of depths and sizes?', LENGTH_UNITS, unknown)] / 1e3;
}

/** A column, or else the option of the same name, which is asked for. */
function columnOrConstant(
  { columns, options, ask }: Reading,
  role: SlipRole,
  what: string,
  factor: () => number,
): ColumnReader {
  if (columns.has(role)) return columns.required(role, factor());
  ask.text(role, `No column gives it, so what is every patch's ${what}?`);
  const constant = numberOption(options, role, { file: columns.table.file }) ?? NaN;
  return () => constant;
}

function slipReader(reading: Reading): (rows: readonly Row[]) => Slip[] {
  const { columns, options, ask } = reading;
  const { has } = columns;
  const mayLack = options['no-data'] !== undefined;
  const inMetres = (role: SlipRole): ColumnReader => {
    if (!has(role)) return () => 0;
    const unit = columns.unit(role);
    if (metresPer(unit)) keepingTitle(reading, role, 'slip-unit', unitScale(unit, 'length')!);
    const metres =
      metresPer(unit) ??
      METRES_PER_UNIT[ask.choose('slip-unit', 'What is the unit of slip?', SLIP_UNITS, isMeantAsUnit(unit))];
    return mayLack ? columns.optional(role, metres) : columns.required(role, metres);
  };
  const openingOf = inMetres('opening');
  const opening: ColumnReader = (row) => openingOf(row) || 0;
  let slipOf: (row: Row) => Slip;
  if (COMPONENTS.some(has) && !(has('slip') && has('rake'))) {
    const [left, right, reverse, normal] = COMPONENTS.map(inMetres);
    slipOf = (row) => slipOfComponents(left(row) - right(row), reverse(row) - normal(row), opening(row));
  } else {
    const slip = inMetres('slip');
    const degrees = (): number => columns.toDegrees('rake');
    let rake: ColumnReader = () => 0;
    if (has('rake') && mayLack) rake = columns.optional('rake', degrees());
    else if (has('rake') || has('slip') || options.slip !== undefined)
      rake = columnOrConstant(reading, 'rake', 'rake', degrees);
    slipOf = (row) => ({ slipM: slip(row), rakeDeg: rake(row), openingM: opening(row) });
  }
  return (rows) => {
    const slips = rows.map(slipOf);
    const lacks = ({ slipM, rakeDeg }: Slip): boolean => Number.isNaN(slipM + rakeDeg);
    const lines = rows.filter((_, i) => lacks(slips[i])).map(({ line }) => line);
    if (lines.length) columns.note(`${nameSome('row', lines)} without data for slip or rake, and left without slip.`);
    return slips.map((slip) => (lacks(slip) ? slipOfComponents(0, 0) : slip));
  };
}

async function byRectangles(reading: Reading): Promise<SlipContent> {
  const { columns, options, ask } = reading;
  const { table, has } = columns;
  const given = ask.choose('anchor', 'Which point of a patch do the position and depth give?', ANCHORS);
  const anchor = given === 'sift' ? 'bottom-centre' : given;
  const depthReader = (role: SlipRole): ColumnReader =>
    columns.required(role, toKm(reading, role) * columns.sign(role) * (role === 'elevation' ? -1 : 1));
  const vertical = VERTICALS.find(has)!;
  const depthOf = depthReader(vertical);
  // A title may say which point its depth is of, and that need not be the point whose place is given.
  const level =
    DOWN_DIP[vertical === 'depth' || vertical === 'elevation' ? (given === 'sift' ? 'top' : anchor) : vertical];
  const bottomOf =
    !has('width') && has('bottom') && level < 1 && options.width === undefined ? depthReader('bottom') : undefined;
  const size = (role: SlipRole): ColumnReader =>
    columnOrConstant(reading, role, `${role} in km`, () => toKm(reading, role));
  const angle = (role: SlipRole): ColumnReader => columnOrConstant(reading, role, role, () => columns.toDegrees(role));
  const slipsOf = slipReader(reading);
  const [lengthOf, widthOf] = [size('length'), bottomOf ? undefined : size('width')];
  const [strikeOf, dipOf] = [angle('strike'), angle('dip')];
  const pair = pairAmong(POSITIONS, columns.roles)!;
  const { coordinates, placeOf } = await placeReader<SlipRole>(columns, [pair], ask, () => toKm(reading));
  checkWidths(table);

  const slips = slipsOf(table.rows);
  const patches = table.rows.map((row, i) => {
    const [depthKm, dipDeg] = [depthOf(row), dipOf(row)];
    const sinDip = Math.sin(dipDeg * RADIANS);
    const widthKm = widthOf ? widthOf(row) : (bottomOf!(row) - depthKm) / (1 - level) / sinDip;
    const patch: RectanglePatch = {
      shape: 'rectangle',
      position: [...placeOf[0](row), depthKm + (DOWN_DIP[anchor] - level) * widthKm * sinDip],
      anchor,
      lengthKm: lengthOf(row),
      widthKm,
      strikeDeg: strikeOf(row),
      dipDeg,
      ...slips[i],
    };
    return checked(patch, coordinates, { file: table.file, line: row.line });
  });
  return { coordinates, patches, warnings: [] };
}

async function byCorners(reading: Reading, roles: [CornerRole, CornerRole, CornerRole][]): Promise<SlipContent> {
  const { columns, options, ask } = reading;
  const { table } = columns;
  const depthsOf = roles.map(([, , role]) => columns.required(role, toKm(reading, role) * columns.sign(role)));
  const slipsOf = slipReader(reading);
  const pairs = roles.map(([x, y]) => [x, y] as const);
  const { coordinates, placeOf } = await placeReader<SlipRole>(columns, pairs, ask, () => toKm(reading));
  checkWidths(table);

  const strikeOf = columns.optional('strike', columns.toDegrees('strike'));
  // The corners give the dip.
  columns.take('dip');
  const strikeDeg = numberOption(options, 'strike', { file: table.file });
  const slips = slipsOf(table.rows);
  const against: number[] = [];
  const faces = table.rows.map((row, i): Face => {
    const corners = roles.map((_, n): Position => [...placeOf[n](row), depthsOf[n](row)]);
    const face = { corners, slip: slips[i], strikeDeg, line: row.line };
    const own = strikeOf(row);
    if (strikeDeg !== undefined || Number.isNaN(own)) return face;
    if (!dipsToLeft(corners, own, coordinates)) return { ...face, strikeDeg: own };
    against.push(row.line);
    return face;
  });
  if (against.length)
    columns.note(
      `${nameSome('row', against)} dipping to the left of the strike given. That strike is not used, so check the sense of slip.`,
    );
  return {
    coordinates,
    ...patchesOfFaces(faces, coordinates, table.file, !columns.has('rake') && columns.has('slip')),
  };
}

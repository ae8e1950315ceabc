/** GMT multi-segment text, with OGR's attributes if it has them, and any plain list of points. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { plainWord } from '../../base/units.ts';
import { isBlank, isComment, splitRow } from '../text/cells.ts';
import { guessedEncodingNote } from '../text/code-pages.ts';
import { columnRoles, pairAmong, readTitles, type Roles, type TableKind } from '../text/column-roles.ts';
import { Columns } from '../text/columns.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { choiceOption, looksNumeric } from '../text/numbers.ts';
import { type Table, parseTable, refuseTotals, splitRows } from '../text/table.ts';
import { alsoTitled, PLACE } from '../text/vocabulary.ts';
import { attributesOf } from './geojson.ts';
import type { Layer, Shape } from './shapes.ts';

/** GMT starts a segment with >, and MATLAB with a row of NaN. */
const SEGMENT_MARK = /^[\s"]*(?:>|nan\b)/i;

const vocabulary = {
  lon: PLACE.lon,
  lat: PLACE.lat,
  x: alsoTitled(PLACE.easting, 'x|east|xcoord\\w*|pointx'),
  y: alsoTitled(PLACE.northing, 'y|north|ycoord\\w*|pointy'),
  name: { label: 'Name of the line', titles: /^(?:name|(?:fault|trace|segment|line)(?:name|id)?)$/ },
};
type Role = keyof typeof vocabulary;

const PAIRS = [
  ['lon', 'lat'],
  ['x', 'y'],
] as const;

const TRACE_TABLE: TableKind<Role> = {
  vocabulary,
  lacking: (roles) => (pairAmong(PAIRS, roles) ? undefined : 'lon and lat, or x and y, are needed'),
};

/** Where no title names the coordinates they are the first two numbers, as in GMT, and their order is left open. */
function rolesOf(table: Table, options: ReadOptions): { roles: Roles<Role>; ordered: boolean } {
  const repeats = (column: number): boolean =>
    2 * new Set(table.rows.map(({ cells }) => cells[column])).size <= table.rows.length;
  // Names that hardly repeat are those of the points.
  const titled = readTitles(table, vocabulary).map((title, column, all) => {
    const likely = all.some(({ role }) => role === title.likely) ? undefined : title.likely;
    return title.role === 'name' && !repeats(column) ? undefined : (title.role ?? likely);
  });
  const roles = titled.map((role, column) => (titled.indexOf(role) === column ? role : undefined));
  const numeric = table.rows[0].cells.filter(looksNumeric).length;
  if (options.columns !== undefined || pairAmong(PAIRS, roles) || (table.titles && numeric > 2)) {
    const sure = roles.map((role) => ({ role, name: '' }));
    return { roles: columnRoles(table, options, TRACE_TABLE, sure), ordered: true };
  }
  const first = Math.max(0, Math.min(...table.rows.slice(0, 20).map(({ cells }) => cells.findIndex(looksNumeric))));
  const named = (column: number): Role | undefined => (roles[column] === 'name' ? 'name' : undefined);
  const byPlace = Array.from(
    { length: Math.max(first + 2, roles.length) },
    (_, column) => PAIRS[1][column - first] ?? named(column),
  );
  return { roles: byPlace, ordered: false };
}

export function gmtLayer(text: TextFile, options: ReadOptions): Layer {
  const { file, lines } = text;
  const isPoint = (line: Line): boolean =>
    !SEGMENT_MARK.test(line.text) && !isComment(line.text) && !isBlank(line.text);
  const firstMark = lines.findIndex((line) => SEGMENT_MARK.test(line.text));
  const opening = lines.slice(0, Math.max(firstMark, 0) + 500).filter((line) => !SEGMENT_MARK.test(line.text));
  const head = parseTable({ ...text, lines: opening }, options);
  const { titles = [], preamble } = head;
  const body = lines.filter((line) => line.number >= head.rows[0].line && isPoint(line));
  const { rows: all, decimal } = splitRows(body, file, options, head.separator);
  const table = { ...head, rows: all, decimal };
  refuseTotals(table);
  const rows = new Map(table.rows.map((row) => [row.line, row]));

  const { roles, ordered } = rolesOf(table, options);
  const columns = new Columns(table, options, TRACE_TABLE, roles);
  const pair = pairAmong(PAIRS, roles)!;
  const kmPerUnit = pair[0] === 'x' ? pair.map((role) => columns.scale(role, 'length')) : [];
  const [xOf, yOf] = pair.map((role, axis) => {
    const factor = kmPerUnit[axis] ?? kmPerUnit[1 - axis] ?? columns.toDegrees(role);
    return options['no-data'] === undefined ? columns.required(role, factor) : columns.optional(role, factor);
  });
  const nameOf = columns.text('name');
  const fields = splitRow(directive(preamble, 'N') ?? '', '|');

  const shapes: Shape[] = [];
  let attributes: Record<string, string> = {};
  let shape: Shape | undefined;
  for (const { number, text: content } of lines) {
    const row = rows.get(number);
    if (row && !titles.includes(row.cells[roles.indexOf(pair[0])])) {
      const [name, point] = [nameOf(row), [xOf(row), yOf(row)] as const];
      if (name && plainWord(name) !== plainWord(attributes.name ?? '')) [shape, attributes] = [undefined, { name }];
      if (point.some(Number.isNaN)) shape = undefined;
      else if (shape) shape.points.push(point);
      else shapes.push((shape = { points: [point], attributes, line: number }));
    } else if (SEGMENT_MARK.test(content)) {
      // The parts of one OGR feature share its attributes.
      [shape, attributes] = [undefined, fields.length ? attributes : segmentLabel(content)];
    } else if (/^#\s*@D/.test(content)) {
      const values = splitRow(content.replace(/^#\s*@D/, '').replaceAll('\\"', '""'), '|');
      attributes = attributesOf(Object.fromEntries(fields.map((field, i) => [field, values[i]])));
    }
  }

  const crs = statedCrs(preamble);
  const degrees = shapes.every(({ points }) => points.every(([x, y]) => Math.abs(x) <= 540 && Math.abs(y) <= 540));
  const inKm = kmPerUnit.some(Boolean);
  const settled = ordered || !degrees || directive(preamble, 'V') !== undefined;
  const warnings = columns.warnings();
  const labelled = shapes.some((each) => /[^ -~]/.test(Object.values(each.attributes).join()));
  const note = text.guessedEncoding && labelled && guessedEncodingNote(text.guessedEncoding);
  if (note && !warnings.some(({ cause }) => cause === note)) warnings.push({ cause: note });
  const latitudeFirst =
    choiceOption(options, 'order', ['lon,lat', 'lat,lon'], { file }) ??
    (settled ? 'lon,lat' : orderOf(shapes, file, warnings));
  if (latitudeFirst === 'lat,lon') for (const each of shapes) each.points = each.points.map(([y, x]) => [x, y]);
  return { shapes, crs, inKm, skipped: 0, warnings };
}

/** What follows @ and a letter in the header of an OGR-GMT file. */
function directive(preamble: Line[], letter: string): string | undefined {
  return preamble.map(({ text }) => new RegExp(`^#\\s*@${letter}(.*)`).exec(text)?.[1].trim()).find(Boolean);
}

function statedCrs(preamble: Line[]): string | undefined {
  const declared =
    directive(preamble, 'Je') ??
    (directive(preamble, 'Jp') ?? directive(preamble, 'Jw'))?.replace(/^"|"$/g, '').replaceAll('\\"', '"');
  if (declared) return declared;
  const header = preamble.map(({ text }) => text.slice(0, 200)).join('\n');
  const code = /\bEPSG[: ]+(\d+)/i.exec(header)?.[1];
  if (code) return code;
  // A letter after the zone may be a band or a hemisphere, but NAD datums exist only in the north.
  const [zone, datum] = [/\bUTM\s+Zone\s+(\d\d?)/i, /\bDatum\s*:\s*NAD\s?(27|83)/i].map(
    (pattern) => pattern.exec(header)?.[1],
  );
  return zone && datum ? String((datum === '27' ? 26700 : 26900) + Number(zone)) : undefined;
}

function segmentLabel(header: string): Record<string, string> {
  const rest = header.replace(SEGMENT_MARK, '').trim();
  const label = /(?:^|\s)-L(?:"([^"]*)"|(\S+))/.exec(rest);
  const name = (label ? (label[1] ?? label[2]) : rest.replace(/(^|\s)-[A-Z]\S*/g, '').replaceAll('"', '')).trim();
  // Coulomb's overlays have "break" and spreadsheet errors here.
  return /\p{L}/u.test(name) && !/^(break|VALUE!.*|[\s,;]*nan.*)$/i.test(name) ? { name } : {};
}

/** A value past 90 can only be a longitude. With none, both orders are places on Earth. */
function orderOf(shapes: Shape[], file: string, warnings: Message[]): 'lon,lat' | 'lat,lon' {
  const [first, second] = [0, 1].map((axis) =>
    shapes.find(({ points }) => points.some((point) => Math.abs(point[axis]) > 90)),
  );
  if (first && second)
    throw new InputError('Both columns hold values past 90, so neither is a latitude.', {
      file,
      line: Math.max(first.line ?? 0, second.line ?? 0),
    });
  if (second)
    warnings.push({ cause: 'The second column passes 90, so the columns are read as latitude, then longitude.' });
  if (first || second) return first ? 'lon,lat' : 'lat,lon';
  const choices = [
    { value: 'lon,lat', label: 'Longitude first, as in GMT' },
    { value: 'lat,lon', label: 'Latitude first' },
  ];
  throw new AmbiguousInput(
    [{ option: 'order', prompt: `Which comes first in ${shapes[0]?.points[0].join(', ')}?`, choices }],
    { file },
  );
}

/** GMT multi-segment text, with OGR's attributes if it has them, and any plain list of points. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { plainWord } from '../../base/units.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { choiceOption, looksNumeric } from '../text/numbers.ts';
import { cellNumber, isBlank, isComment, parseTable, refuseTotals, splitRow, splitRows } from '../text/table.ts';
import { attributesOf } from './geojson.ts';
import type { Layer, Shape } from './shapes.ts';

/** GMT starts a segment with >, and MATLAB with a row of NaN. */
const SEGMENT_MARK = /^[\s"]*(?:>|nan\b)/i;
const X_TITLE = /^(lon|lng|x\b|x_|east)/i;
/** In a table, a new value in such a column starts a new line. */
const NAME_TITLE = /^(name|(fault|trace|segment|line)[ _]?(name|id)?)$/i;
const Y_TITLE = /^(lat|y\b|y_|north)/i;

export function gmtLayer(text: TextFile, options: ReadOptions): Layer {
  const { file, lines } = text;
  const isPoint = (line: Line): boolean =>
    !SEGMENT_MARK.test(line.text) && !isComment(line.text) && !isBlank(line.text);
  const firstMark = lines.findIndex((line) => SEGMENT_MARK.test(line.text));
  const opening = lines.slice(0, Math.max(firstMark, 0) + 500).filter((line) => !SEGMENT_MARK.test(line.text));
  const {
    titles = [],
    preamble,
    separator,
    rows: [{ line: firstRow }],
  } = parseTable({ file, lines: opening }, options);
  const table = splitRows(
    lines.filter((line) => line.number >= firstRow && isPoint(line)),
    file,
    options,
    separator,
  );
  refuseTotals(table);
  const rows = new Map(table.rows.map((row) => [row.line, row]));

  const titled = [X_TITLE, Y_TITLE].map((pattern) => titles.findIndex((title) => pattern.test(title)));
  const byTitles = titled.every((column) => column >= 0);
  const first = Math.max(0, Math.min(...table.rows.slice(0, 20).map(({ cells }) => cells.findIndex(looksNumeric))));
  const [a, b] = byTitles ? titled : [first, first + 1];
  // Names that hardly repeat are those of the points.
  const repeats = (column: number): boolean =>
    2 * new Set(table.rows.map(({ cells }) => cells[column])).size <= table.rows.length;
  const naming = titles.findIndex((title, column) => NAME_TITLE.test(title) && repeats(column));
  const fields = splitRow(directive(preamble, 'N') ?? '', '|');

  const shapes: Shape[] = [];
  let attributes: Record<string, string> = {};
  let shape: Shape | undefined;
  for (const { number, text: content } of lines) {
    const row = rows.get(number);
    if (row && !titles.includes(row.cells[a])) {
      const name = row.cells[naming];
      if (name && plainWord(name) !== plainWord(attributes.name ?? '')) [shape, attributes] = [undefined, { name }];
      if (!shape) shapes.push((shape = { points: [], attributes, line: number }));
      shape.points.push([
        cellNumber(table, row, a, 'the first coordinate'),
        cellNumber(table, row, b, 'the second coordinate'),
      ]);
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
  const settled = byTitles || !degrees || directive(preamble, 'V') !== undefined;
  const warnings: Message[] = [];
  const latitudeFirst =
    choiceOption(options, 'order', ['lon,lat', 'lat,lon'], { file }) ??
    (settled ? 'lon,lat' : orderOf(shapes, file, warnings));
  if (latitudeFirst === 'lat,lon') for (const each of shapes) each.points = each.points.map(([y, x]) => [x, y]);
  return { shapes, crs, skipped: 0, warnings };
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

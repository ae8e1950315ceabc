/** SRCMOD's finite-source rupture format, as SRCMOD, the USGS and GeoNet write it. */
import { RADIANS } from '../../base/angles.ts';
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { along, dot } from '../../base/vector.ts';
import { geographicFrame } from '../../earth/frame.ts';
import { sum } from '../../earth/moment.ts';
import { faultAxes } from '../../earth/patch.ts';
import { positionOf } from '../../earth/place.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { isBlank, isComment, type Row } from '../text/cells.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { choiceOption, isMissing } from '../text/numbers.ts';
import { cellNumber, splitRows, type Table } from '../text/table.ts';
import { checked, checkLastRow, checkPatchCount, checkStatedCount, tilesPlane, type SlipContent } from './checks.ts';
import { fspMedium } from './fsp-layers.ts';
import { known, splitBlocks, wordsOf } from './header.ts';

export const FSP_TITLES = /^[\s%"]*LAT[\s,;"]+LON[\s,;"]+X\S*?[\s,;"]+Y.*\bSLIP\b/i;
const SEGMENT = /^[\s%"]*SEGMENT\s*#\s*\d+\s*:/i;

interface Segment {
  header: Line[];
  titles: string[];
  table: Table;
}

type SegmentPlane = Pick<RectanglePatch, 'strikeDeg' | 'dipDeg'>;
type SubfaultSize = [lengthKm: number, widthKm: number];

function positive(lines: readonly Line[], key: string): number | undefined {
  const value = known(lines, key);
  return value !== undefined && value > 0 ? value : undefined;
}

export function parseFsp({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const split = splitBlocks(lines, SEGMENT);
  const segments = (split.blocks.length ? split.blocks : [lines]).map((block) => readSegment(block, file, options));
  const header = split.blocks.length ? split.header : segments[0].header;
  const end = { file, line: lines.length };
  checkPatchCount(sum(segments.map(({ table }) => table.rows.length)), { file });

  const warnings = split.blocks.length
    ? checkStatedCount(segments.length, positive(header, 'Nsg'), 'segments', end)
    : [];
  for (const { header: own, table } of segments) {
    const place = { file, line: table.rows[table.rows.length - 1].line };
    const grid = split.blocks.length ? 0 : (positive(header, 'Nx') ?? 0) * (positive(header, 'Nz') ?? 0);
    warnings.push(
      ...checkStatedCount(table.rows.length, positive(own, 'Nsbfs') ?? (grid || undefined), 'subfaults', place),
    );
    checkLastRow(table);
  }

  const anchor = anchorOf(header, file, options);
  const sizes = subfaultSizes(segments, header, warnings);
  const rakeDeg = known(header, 'RAKE');
  const planes = segments.map((segment, i) => readPatches(segment, { anchor, size: sizes[i], rakeDeg, header }));
  const byRows = choiceOption(options, 'plane', ['header', 'rows'], { file }) === 'rows';
  const patches = planes.flatMap((plane, i) =>
    byRows ? plane : centredOnPlane(plane, statedPlane(segments[i].header, header)),
  );
  const turned = patches.filter((patch) => patch.anchor !== anchor).length;
  if (turned)
    warnings.push({
      cause:
        `${turned} rows give a strike or dip other than their plane's. The plane places each one's centre, and the row's own ` +
        'angles turn it there. For a curved fault, the option plane=rows hangs each from its own top edge.',
    });
  if (!planes.every(tilesPlane))
    warnings.push({
      cause:
        "The subfaults' positions do not fit their stated strike and size, so they do not form a plane. The moment is " +
        'kept, but do not trust the field close to the fault.',
    });
  if (rakeDeg !== undefined) warnings.push(...rakeWarning(patches, rakeDeg));

  const event = header.map(({ text }) => /^[\s%]*Event\s*:(.*)/i.exec(text)?.[1]).find(Boolean);
  return {
    name: event?.replace(/\s+/g, ' ').replace(' ]', ']').trim() || undefined,
    coordinates: 'geographic',
    patches,
    medium: fspMedium(header, file, options, warnings),
    statedMw: positive(header, 'Mw'),
    statedMomentNm: positive(header, 'Mo'),
    warnings,
  };
}

function readSegment(block: Line[], file: string, options: ReadOptions): Segment {
  const at = block.findIndex(({ text }) => FSP_TITLES.test(text.slice(0, 200)));
  const rows = block.slice(at + 1).filter(({ text }) => !isComment(text) && !isBlank(text));
  if (at < 0 || !rows.length) {
    const missing = at < 0 ? 'column titles (LAT LON X Y Z SLIP)' : 'subfault rows';
    throw new InputError(`No ${missing} follow the header. The file may be cut short.`, {
      file,
      line: block.at(-1)?.number,
    });
  }
  const table = splitRows(rows, file, options);
  // Some SRCMOD files have a stray x between two columns.
  for (const row of table.rows) row.cells = row.cells.filter((cell) => !/^x$/i.test(cell));
  return { header: block.slice(0, at), titles: wordsOf(block[at].text.toUpperCase()), table };
}

function anchorOf(header: Line[], file: string, options: ReadOptions): RectanglePatch['anchor'] {
  const given = choiceOption(options, 'anchor', ['top-centre', 'centre'], { file });
  const stated = header
    .map(({ text }) => /Coordinates are given for (?:the )?(top[- ]?)?cent/i.exec(text))
    .find(Boolean);
  if (given || stated) return given ?? (stated?.[1] ? 'top-centre' : 'centre');
  const choices = [
    { value: 'top-centre', label: 'The middle of its top edge (SRCMOD, GeoNet)' },
    { value: 'centre', label: 'Its centre (USGS)' },
  ];
  throw new AmbiguousInput([{ option: 'anchor', prompt: 'Which point of a subfault do the rows give?', choices }], {
    file,
  });
}

/** A segment's own Dx and Dz come first. Each of the header's serves a segment only if it fits its LEN or WID. */
function subfaultSizes(segments: Segment[], header: Line[], warnings: Message[]): SubfaultSize[] {
  let misfit = false;
  const sizes = segments.map((segment): SubfaultSize => {
    const derived = sizeFromExtent(segment);
    const [lengthKm, widthKm] = ['Dx', 'Dz'].map((key, axis) => {
      const [own, common] = [positive(segment.header, key), positive(header, key)];
      if (own || !common || !derived) return own ?? common ?? derived?.[axis];
      const fits = Math.abs(derived[axis] / common - 1) < 0.05;
      misfit ||= !fits;
      return fits ? common : derived[axis];
    });
    if (lengthKm && widthKm) return [lengthKm, widthKm];
    const { file, rows } = segment.table;
    throw new InputError('The file does not give the size of the subfaults (Dx and Dz).', { file, line: rows[0].line });
  });
  if (misfit)
    warnings.push({
      cause: "Where the header's Dx and Dz do not fit a segment, its subfaults are sized from its LEN and WID.",
    });
  return sizes;
}

function sizeFromExtent({ header, table, titles }: Segment): SubfaultSize | undefined {
  const [lengthKm, widthKm] = [positive(header, 'LEN'), positive(header, 'WID')];
  const rows = new Set(table.rows.map((row) => cellNumber(table, row, titles.indexOf('Z'), 'the depth').toFixed(2)))
    .size;
  const columns = table.rows.length / rows;
  const level = known(header, 'DIP') === 0 && table.rows.length > 1;
  return lengthKm && widthKm && Number.isInteger(columns) && !level ? [lengthKm / columns, widthKm / rows] : undefined;
}

function statedPlane(own: Line[], header: Line[]): Partial<SegmentPlane> {
  return {
    strikeDeg: known(own, 'STRIKE') ?? known(header, 'STRK'),
    dipDeg: known(own, 'DIP') ?? known(header, 'DIP'),
  };
}

/** A row's own strike and dip may be only its mechanism, which does not say where it lies from the top of its cell. */
function centredOnPlane(patches: RectanglePatch[], { strikeDeg, dipDeg }: Partial<SegmentPlane>): RectanglePatch[] {
  if (strikeDeg === undefined || dipDeg === undefined) return patches;
  const { upDip } = faultAxes(strikeDeg, dipDeg);
  return patches.map((patch) => {
    const agrees = dot(faultAxes(patch.strikeDeg, patch.dipDeg).upDip, upDip) > Math.cos(RADIANS);
    if (agrees || patch.anchor === 'centre') return patch;
    const [lon, lat, topKm] = patch.position;
    const centre = along([0, 0, topKm], -patch.widthKm / 2, upDip);
    return { ...patch, anchor: 'centre', position: positionOf(centre, geographicFrame([lon, lat])) };
  });
}

function readPatches(
  { header: own, titles, table }: Segment,
  {
    anchor,
    size,
    rakeDeg,
    header,
  }: { anchor: RectanglePatch['anchor']; size: SubfaultSize; rakeDeg?: number; header: Line[] },
): RectanglePatch[] {
  const { strikeDeg, dipDeg } = statedPlane(own, header);
  return table.rows.map((row: Row) => {
    const place = { file: table.file, line: row.line };
    const cell = (title: string, fallback?: number): number => {
      const column = titles.indexOf(title);
      const unknown =
        column < 0 ||
        (column < row.cells.length && (isMissing(row.cells[column]) || /^-?999(\.0*)?$/.test(row.cells[column])));
      if (unknown && fallback !== undefined) return fallback;
      if (unknown) throw new InputError(`Neither this row nor the header gives ${title}.`, place);
      return cellNumber(table, row, column, title);
    };
    if (row.cells.length > titles.length && row.cells.length !== table.rows[0].cells.length)
      throw new InputError(`The row has ${row.cells.length} values under ${titles.length} titles.`, place);
    if (row.cells.length < table.rows[0].cells.length)
      throw new InputError(`The row has ${row.cells.length} of ${table.rows[0].cells.length} values.`, place);
    const slipM = cell('SLIP');
    const patch: RectanglePatch = {
      shape: 'rectangle',
      position: [cell('LON'), cell('LAT'), cell('Z')],
      anchor,
      lengthKm: size[0],
      widthKm: size[1],
      strikeDeg: cell('STRIKE', strikeDeg),
      dipDeg: cell('DIP', dipDeg),
      slipM,
      rakeDeg: cell('RAKE', rakeDeg ?? (slipM === 0 ? 0 : undefined)),
      openingM: 0,
    };
    return checked(patch, 'geographic', place);
  });
}

function rakeWarning(patches: RectanglePatch[], statedDeg: number): Message[] {
  const total = (part: (angle: number) => number): number =>
    sum(patches.map(({ slipM, lengthKm, widthKm, rakeDeg }) => slipM * lengthKm * widthKm * part(rakeDeg * RADIANS)));
  const meanDeg = Math.atan2(total(Math.sin), total(Math.cos)) / RADIANS;
  if (patches.every(({ slipM }) => slipM === 0) || Math.cos((meanDeg - statedDeg) * RADIANS) >= 0) return [];
  const cause =
    `The header's rake is ${statedDeg.toFixed(0)}°, but the rows average ${meanDeg.toFixed(0)}°. The rows are used, so the sense of ` +
    'slip may be reversed. The option rake=DEGREES sets one rake for all, and rake-shift=180 turns each.';
  return [{ cause }];
}

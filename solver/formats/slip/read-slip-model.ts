import { basename } from 'node:path';
import { isLonLat } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { type LonLat, resolveCrs } from '../../earth/crs.ts';
import type { SlipModel } from '../../earth/slip-model.ts';
import { decodeText, quote, type TextFile } from '../text/decode.ts';
import { readInputBytes, readTextFile } from '../text/file.ts';
import { peek } from '../text/head.ts';
import { splitList } from '../text/list.ts';
import { choiceOption, numberOption, parseNumber } from '../text/numbers.ts';
import { isBlank, isComment } from '../text/table.ts';
import { checked, checkLastNumber, checkPatchCount, type SlipContent } from './checks.ts';
import { parseCoulomb, parseCoulombMat } from './coulomb.ts';
import { parseFsp } from './fsp.ts';
import { parseGmsh } from './gmsh.ts';
import { parseGocadSurface } from './gocad.ts';
import { meshToSlip } from './mesh.ts';
import { parseMudpy } from './mudpy.ts';
import { plausibilityWarnings } from './plausibility.ts';
import { parseRelax } from './relax.ts';
import { parseSlipTable } from './slip-table.ts';
import { SLIP_FORMATS, type SlipFormat, sniffSlip } from './sniff.ts';
import { readSrf } from './srf.ts';
import { parseUsgsGeoJson } from './usgs-geojson.ts';
import { parseUsgsParam } from './usgs-param.ts';

type Reader = (file: string, options: ReadOptions, geometryOnly: boolean) => Promise<SlipContent>;

const MESH_OPTIONS = ['unit', 'z', 'slip-unit', 'strike-slip', 'dip-slip', 'strike'];
const COMMON_OPTIONS = ['kind', 'format', 'decimal', 'origin', 'crs', 'slip', 'rake', 'rake-shift', 'opening'];

function ofRows(
  parse: (text: TextFile, options: ReadOptions, geometryOnly: boolean) => SlipContent | Promise<SlipContent>,
): Reader {
  return async (file, ...rest) => {
    const text = await readTextFile(file);
    // Refused before the slow part. The allowance is for headings.
    checkPatchCount(text.lines.filter((line) => !isComment(line.text) && !isBlank(line.text)).length - 1000, { file });
    const content = await parse(text, ...rest);
    checkLastNumber(text);
    return content;
  };
}

/** Each format's reader, and the options that it takes besides the common ones. */
const READERS: Record<SlipFormat, [Reader, string[]]> = {
  fsp: [ofRows(parseFsp), ['anchor', 'layers', 'plane']],
  param: [ofRows(parseUsgsParam), []],
  'ffm-geojson': [async (file) => parseUsgsGeoJson(decodeText(await readInputBytes(file), file), file), []],
  coulomb: [ofRows(parseCoulomb), []],
  'coulomb-mat': [async (file, options) => parseCoulombMat(await readInputBytes(file), file, options), []],
  srf: [readSrf, []],
  mudpy: [ofRows(parseMudpy), []],
  flt: [ofRows(parseRelax), ['unit']],
  gocad: [
    async (file, ...rest) => meshToSlip(parseGocadSurface(await readTextFile(file)), file, ...rest),
    MESH_OPTIONS,
  ],
  gmsh: [async (file, ...rest) => meshToSlip(parseGmsh(await readTextFile(file)), file, ...rest), MESH_OPTIONS],
  table: [
    ofRows(parseSlipTable),
    ['columns', 'anchor', 'unit', 'size-unit', 'slip-unit', 'length', 'width', 'strike', 'dip'],
  ],
};

/** Any slip model or fault mesh, known by its content. */
export const readSlipModel = (path: string, options: ReadOptions = {}): Promise<SlipModel> =>
  read(path, options, false);

/** The same, for receivers or for a look at the geometry: where the file has no slip, none is asked for. */
export const readFaults = (path: string, options: ReadOptions = {}): Promise<SlipModel> => read(path, options, true);

async function read(file: string, options: ReadOptions, geometryOnly: boolean): Promise<SlipModel> {
  const format = await formatOf(file, options);
  const [reader, ownOptions] = READERS[format];
  const content = await reader(file, options, geometryOnly);
  if (!content.patches.length) throw new InputError('There are no fault patches in the file.', { file });
  const model: SlipModel = { ...content, format, name: content.name ?? basename(file) };
  const unused = Object.keys(options).filter((name) => !COMMON_OPTIONS.includes(name) && !ownOptions.includes(name));
  const warnings = [
    ...model.warnings,
    ...plausibilityWarnings(model),
    ...unused.map((name) => ({ cause: `The option ${quote(name)} means nothing for this format, and is ignored.` })),
  ];
  return {
    ...model,
    ...(await placeOptions(model, file, options)),
    patches: overridden(model, file, options),
    warnings,
  };
}

async function formatOf(file: string, options: ReadOptions): Promise<SlipFormat> {
  const given = choiceOption(options, 'format', Object.keys(SLIP_FORMATS) as SlipFormat[], { file });
  if (given) return given;
  const head = await peek(file);
  const format = sniffSlip(head);
  if (options.columns !== undefined && (format === 'flt' || format === 'mudpy')) return 'table';
  if (format) return format;
  // Three columns are the least that can hold a position.
  if ((head.table?.rows[0].cells.length ?? 0) >= 3 && !head.lines.some(({ text }) => text.startsWith('>')))
    return 'table';
  decodeText(head.bytes, file);
  throw new InputError(
    'This is not a slip model in a known format: .fsp, USGS .param or FFM.geojson, Coulomb .inp or .inr, SRF, MudPy .rupt, ' +
      'Relax .flt, GOCAD .ts, Gmsh .msh or a table of patches.',
    { file },
  );
}

/** "LON,LAT" in degrees. */
function parseOrigin(text: string, file?: string): LonLat {
  const values = splitList(text).map((word) => parseNumber(word) ?? NaN);
  if (values.length === 2 && isLonLat(values[0], values[1])) return [values[0], values[1]];
  throw new InputError(`The origin is ${quote(text)}. Give longitude, then latitude, in degrees: -116.27,34.595.`, {
    file,
  });
}

async function placeOptions(model: SlipModel, file: string, options: ReadOptions): Promise<Partial<SlipModel>> {
  if (model.coordinates !== 'local') return {};
  const origin = options.origin === undefined ? model.origin : parseOrigin(options.origin, file);
  const axes = options.crs?.toLowerCase() ?? 'local';
  if (axes === 'local' || axes === 'utm') return { origin, axesCrs: axes === 'utm' ? axes : undefined };
  const crs = await resolveCrs(options.crs, { file });
  if (crs.geographic)
    throw new InputError(`The model is in kilometres, so its axes cannot follow ${crs.name}. Name a projection.`, {
      file,
    });
  return { origin, axesCrs: crs.definition };
}

/** A number given for slip, rake or opening replaces that of every patch. */
function overridden({ patches, coordinates }: SlipModel, file: string, options: ReadOptions): SlipModel['patches'] {
  // A mesh's reader has dealt with these, which may name its properties.
  const names = patches[0].shape === 'triangle' ? [] : ['slip', 'rake', 'opening'];
  const [slipM, rakeDeg, openingM] = names.map((name) => numberOption(options, name, { file }));
  const shiftDeg = numberOption(options, 'rake-shift', { file });
  if ((slipM ?? rakeDeg ?? openingM ?? shiftDeg) === undefined) return patches;
  return patches.map((patch) => {
    const slip = {
      slipM: slipM ?? patch.slipM,
      rakeDeg: (rakeDeg ?? patch.rakeDeg) + (shiftDeg ?? 0),
      openingM: openingM ?? patch.openingM,
    };
    return checked({ ...patch, ...slip }, coordinates, { file });
  });
}

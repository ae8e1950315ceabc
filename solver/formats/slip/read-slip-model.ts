import { basename } from 'node:path';
import { isLonLat } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { type LonLat, resolveCrs } from '../../earth/crs.ts';
import { withSenseChecked } from '../../earth/medium-sense.ts';
import type { SlipModel } from '../../earth/slip-model.ts';
import { isBlank, isComment } from '../text/cells.ts';
import { encodingOption } from '../text/code-pages.ts';
import { decodeText, quote, type TextFile } from '../text/decode.ts';
import { readInputBytes, readTextFile } from '../text/file.ts';
import { peek } from '../text/head.ts';
import { splitList } from '../text/list.ts';
import { choiceOption, numberOption, parseNumber } from '../text/numbers.ts';
import { namingUnusedOptions } from '../watched-options.ts';
import { checked, checkLastNumber, checkPatchCount, type SlipContent } from './checks.ts';
import { parseCoulomb, parseCoulombMat, parseCoulombTable } from './coulomb.ts';
import { parseFsp } from './fsp.ts';
import { parseGmsh } from './gmsh.ts';
import { GMT_SEGMENT, parseGmtPolygons } from './gmt-polygons.ts';
import { parseGocadSurface } from './gocad.ts';
import { parseIntxt } from './intxt.ts';
import { meshToSlip, type Mesh } from './mesh.ts';
import { parseMudpy } from './mudpy.ts';
import { plausibilityWarnings } from './plausibility.ts';
import { parseRelax } from './relax.ts';
import { parseShakeMap } from './shakemap.ts';
import { parseSlipTable } from './slip-table.ts';
import { parseSlp } from './slp.ts';
import { SLIP_FORMATS, type SlipFormat, sniffSlip } from './sniff.ts';
import { readSrf } from './srf.ts';
import { parseUsgsGeoJson } from './usgs-geojson.ts';
import { parseUsgsParam } from './usgs-param.ts';

type Parser<Input, Result> = (input: Input, options: ReadOptions, geometryOnly: boolean) => Result;
type Reader = Parser<string, Promise<SlipContent>>;

function ofRows(parse: Parser<TextFile, SlipContent | Promise<SlipContent>>): Reader {
  return async (file, options, geometryOnly) => {
    const text = await readTextFile(file, options);
    // Refused before the slow part. The allowance is for headings.
    checkPatchCount(text.lines.filter((line) => !isComment(line.text) && !isBlank(line.text)).length - 1000, { file });
    const content = await parse(text, options, geometryOnly);
    checkLastNumber(text);
    return content;
  };
}

const ofMesh =
  (parse: Parser<TextFile, Mesh>): Reader =>
  async (file, options, geometryOnly) =>
    meshToSlip(parse(await readTextFile(file, options), options, geometryOnly), file, options, geometryOnly);

const textOf = async (file: string, options: ReadOptions): Promise<string> =>
  decodeText(await readInputBytes(file), file, encodingOption(options, file));

const READERS: Record<SlipFormat, Reader> = {
  fsp: ofRows(parseFsp),
  slp: ofRows(parseSlp),
  param: ofRows(parseUsgsParam),
  'ffm-geojson': async (file, options) => parseUsgsGeoJson(await textOf(file, options), file),
  shakemap: async (file, options, geometryOnly) =>
    parseShakeMap(await textOf(file, options), file, options, geometryOnly),
  coulomb: ofRows(parseCoulomb),
  'coulomb-table': ofRows(parseCoulombTable),
  'coulomb-mat': async (file, options) => parseCoulombMat(await readInputBytes(file), file, options),
  srf: readSrf,
  mudpy: ofRows(parseMudpy),
  flt: ofRows(parseRelax),
  intxt: ofRows(parseIntxt),
  'gmt-polygons': ofMesh(parseGmtPolygons),
  gocad: ofMesh(parseGocadSurface),
  gmsh: ofMesh(parseGmsh),
  table: ofRows(parseSlipTable),
};

/** These have dealt with the options slip, rake and opening themselves. For a mesh they may name its properties. */
const SLIP_GIVEN: SlipFormat[] = ['gmt-polygons', 'gocad', 'gmsh'];

/** Any slip model or fault mesh, known by its content. */
export const readSlipModel = (path: string, options: ReadOptions = {}): Promise<SlipModel> =>
  namingUnusedOptions(options, (watched) => read(path, watched, false));

/** The same, for receivers or for a look at the geometry: where the file has no slip, none is asked for. */
export const readFaults = (path: string, options: ReadOptions = {}): Promise<SlipModel> =>
  namingUnusedOptions(options, (watched) => read(path, watched, true));

async function read(file: string, options: ReadOptions, geometryOnly: boolean): Promise<SlipModel> {
  const format = await formatOf(file, options);
  const content = await READERS[format](file, options, geometryOnly);
  if (!content.patches.length) throw new InputError('There are no fault patches in the file.', { file });
  const model: SlipModel = { ...content, format, name: content.name ?? basename(file) };
  const whole = { ...model, ...(await placeOptions(model, file, options)), patches: overridden(model, file, options) };
  // Slip that the user gives need not fit the file's magnitude.
  const checks = plausibilityWarnings(
    options.slip === undefined ? whole : { ...whole, statedMw: undefined, statedMomentNm: undefined },
  );
  return { ...whole, medium: model.medium && withSenseChecked(model.medium), warnings: [...model.warnings, ...checks] };
}

async function formatOf(file: string, options: ReadOptions): Promise<SlipFormat> {
  const given = choiceOption(options, 'format', Object.keys(SLIP_FORMATS) as SlipFormat[], { file });
  if (given) return given;
  const head = await peek(file, options);
  const format = sniffSlip(head);
  if ((format === 'flt' || format === 'mudpy') && options.columns !== undefined) return 'table';
  if (format) return format;
  // Three columns are the least that can hold a position.
  if ((head.table?.rows[0].cells.length ?? 0) >= 3)
    return head.lines.some(({ text }) => GMT_SEGMENT.test(text)) ? 'gmt-polygons' : 'table';
  decodeText(head.bytes, file);
  throw new InputError(
    'This is not a slip model in a known format: .fsp, .slp, USGS .param, FFM.geojson or rupture.json, Coulomb, SRF, ' +
      'MudPy .rupt, Relax .flt, .intxt, GMT polygons, GOCAD .ts, Gmsh .msh or a table of patches.',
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
function overridden(
  { patches, coordinates, format }: SlipModel,
  file: string,
  options: ReadOptions,
): SlipModel['patches'] {
  const names = SLIP_GIVEN.includes(format as SlipFormat) ? [] : ['slip', 'rake', 'opening'];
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

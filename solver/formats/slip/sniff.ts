import { isMatlab } from '../matlab.ts';
import type { TextFile } from '../text/decode.ts';
import type { Head } from '../text/head.ts';
import { COULOMB_RULE, COULOMB_TABLE } from './coulomb.ts';
import { FSP_TITLES } from './fsp.ts';
import { GMSH_START } from './gmsh.ts';
import { hasSlipPolygons } from './gmt-polygons.ts';
import { GOCAD_SURFACE } from './gocad.ts';
import { INTXT_MARK } from './intxt.ts';
import { hasMudpyRows } from './mudpy.ts';
import { hasRelaxRows, hasRelaxTitles } from './relax.ts';
import { SHAKEMAP_MARK } from './shakemap.ts';
import { SLP_MARK } from './slp.ts';
import { SRF_BLOCK } from './srf.ts';
import { hasSlipTitles } from './table-roles.ts';
import { PARAM_SEGMENT } from './usgs-param.ts';

export const SLIP_FORMATS = {
  fsp: 'SRCMOD finite-source rupture model',
  slp: 'SRCMOD slip matrix',
  param: 'USGS finite-fault subfault table',
  'ffm-geojson': 'USGS finite-fault GeoJSON',
  shakemap: 'ShakeMap rupture',
  coulomb: 'Coulomb input file',
  'coulomb-table': 'Coulomb 4 input table',
  'coulomb-mat': 'Coulomb input file, saved from MATLAB',
  srf: 'Standard Rupture Format',
  mudpy: 'MudPy rupture',
  flt: 'Relax fault table',
  intxt: 'Elastic_stresses_py input',
  'gmt-polygons': 'GMT polygons with slip',
  gocad: 'GOCAD triangulated surface',
  gmsh: 'Gmsh mesh',
  table: 'Table of fault patches',
};

export type SlipFormat = keyof typeof SLIP_FORMATS;

const MARKS: [SlipFormat, RegExp][] = [
  ['slp', SLP_MARK],
  ['fsp', /^[\s%"]*-*\s*FINITE-SOURCE RUPTURE MODEL|^[\s%]*Mech\s*:\s*STRK/i],
  ['param', PARAM_SEGMENT],
  ['param', /^[\s"]*#\s*Total number of fault_segments/i],
  ['coulomb', COULOMB_RULE],
  ['coulomb', /^\s*#reg1\s*=/i],
  ['coulomb-table', COULOMB_TABLE],
  ['intxt', INTXT_MARK],
  ['gocad', GOCAD_SURFACE],
  ['gmsh', GMSH_START],
];

const hasLine = ({ lines }: TextFile, pattern: RegExp): boolean =>
  lines.some(({ text }) => pattern.test(text.slice(0, 200)));

/** The format of a slip model or mesh, from the start of its content. A name only helps with a bare table. */
export function sniffSlip(head: Head): SlipFormat | undefined {
  const { text, table } = head;
  if (/^\s*\{/.test(text) && SHAKEMAP_MARK.test(text)) return 'shakemap';
  if (/^\s*\{/.test(text)) return /"slip"\s*:/i.test(text) && /"Polygon"/.test(text) ? 'ffm-geojson' : undefined;
  if (/^\s*\$MeshFormat/.test(String.fromCharCode(...head.bytes.subarray(0, 20)))) return 'gmsh';
  if (isMatlab(head.bytes)) return 'coulomb-mat';
  const marked = MARKS.find(([, pattern]) => hasLine(head, pattern));
  if (marked) return marked[0];
  if (hasLine(head, FSP_TITLES) && hasLine(head, /^\s*%.*\bDx\s*=/i)) return 'fsp';
  // Legacy VTK files also have a line "POINTS n", with a type after it.
  if (hasLine(head, SRF_BLOCK)) return 'srf';
  if (hasSlipPolygons(head)) return 'gmt-polygons';
  if (!table) return undefined;
  if (hasMudpyRows(table) || /\.rupt$/i.test(head.file)) return 'mudpy';
  if (hasRelaxTitles(table) || /\.flt$/i.test(head.file)) return 'flt';
  if (hasSlipTitles(table)) return 'table';
  return !table.titles && hasRelaxRows(table) ? 'flt' : undefined;
}

import { isMatlab } from '../matlab.ts';
import type { TextFile } from '../text/decode.ts';
import type { Head } from '../text/head.ts';
import { COULOMB_RULE } from './coulomb.ts';
import { FSP_TITLES } from './fsp.ts';
import { GMSH_START } from './gmsh.ts';
import { GOCAD_SURFACE } from './gocad.ts';
import { hasMudpyRows } from './mudpy.ts';
import { hasRelaxRows, hasRelaxTitles } from './relax.ts';
import { hasSlipTitles } from './slip-table.ts';
import { SRF_BLOCK } from './srf.ts';
import { PARAM_SEGMENT } from './usgs-param.ts';

export const SLIP_FORMATS = {
  fsp: 'SRCMOD finite-source rupture model',
  param: 'USGS finite-fault subfault table',
  'ffm-geojson': 'USGS finite-fault GeoJSON',
  coulomb: 'Coulomb input file',
  'coulomb-mat': 'Coulomb input file, saved from MATLAB',
  srf: 'Standard Rupture Format',
  mudpy: 'MudPy rupture',
  flt: 'Relax fault table',
  gocad: 'GOCAD triangulated surface',
  gmsh: 'Gmsh mesh',
  table: 'Table of fault patches',
};

export type SlipFormat = keyof typeof SLIP_FORMATS;

const MARKS: [SlipFormat, RegExp][] = [
  ['fsp', /^[\s%"]*-*\s*FINITE-SOURCE RUPTURE MODEL|^[\s%]*Mech\s*:\s*STRK/i],
  ['param', PARAM_SEGMENT],
  ['param', /^[\s"]*#\s*Total number of fault_segments/i],
  ['coulomb', COULOMB_RULE],
  ['coulomb', /^\s*#reg1\s*=/i],
  ['gocad', GOCAD_SURFACE],
  ['gmsh', GMSH_START],
];

const hasLine = ({ lines }: TextFile, pattern: RegExp): boolean =>
  lines.some(({ text }) => pattern.test(text.slice(0, 200)));

/** The format of a slip model or mesh, from the start of its content. A name only helps with a bare table. */
export function sniffSlip(head: Head): SlipFormat | undefined {
  const { text, table } = head;
  if (/^\s*\{/.test(text)) return /"slip"\s*:/i.test(text) && /"Polygon"/.test(text) ? 'ffm-geojson' : undefined;
  if (/^\s*\$MeshFormat/.test(String.fromCharCode(...head.bytes.subarray(0, 20)))) return 'gmsh';
  if (isMatlab(head.bytes)) return 'coulomb-mat';
  const marked = MARKS.find(([, pattern]) => hasLine(head, pattern));
  if (marked) return marked[0];
  if (hasLine(head, FSP_TITLES) && hasLine(head, /^\s*%.*\bDx\s*=/i)) return 'fsp';
  // Legacy VTK files also have a line "POINTS n", with a type after it.
  if (hasLine(head, SRF_BLOCK)) return 'srf';
  if (!table) return undefined;
  if (hasMudpyRows(table) || /\.rupt$/i.test(head.file)) return 'mudpy';
  if (hasRelaxTitles(table) || /\.flt$/i.test(head.file)) return 'flt';
  if (hasSlipTitles(table)) return 'table';
  return !table.titles && hasRelaxRows(table) ? 'flt' : undefined;
}

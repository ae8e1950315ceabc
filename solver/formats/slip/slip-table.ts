/** A plain table of rectangles, whose columns are known by their titles or mapped by the user. */
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { METRES_PER_UNIT, unitScale } from '../../base/units.ts';
import { resolveCrs } from '../../earth/crs.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { columnRoles } from '../text/column-roles.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { numberOption } from '../text/numbers.ts';
import { cellNumber, parseTable, refuseTotals, type Row, type Table } from '../text/table.ts';
import { LAT_TITLE, LON_TITLE, splitTitle } from '../text/titles.ts';
import { checked, checkPatchCount, type SlipContent } from './checks.ts';
import { LENGTH_UNITS, questionnaire, SLIP_UNITS } from './questions.ts';

/** Each role's label, and the titles that leave no doubt of it. "z" and "strike slip" leave the sign in doubt. */
const ROLES = {
  lon: ['Longitude', LON_TITLE],
  lat: ['Latitude', LAT_TITLE],
  east: ['East of a local origin', /^east$/],
  north: ['North of a local origin', /^north$/],
  easting: ['Easting in a map projection', /^(easting|utm[ex])$/],
  northing: ['Northing in a map projection', /^(northing|utm[ny])$/],
  depth: ['Depth, positive down', /^(top|cent(re|er))?(depth|dep)$/],
  elevation: ['Elevation, positive up', /^(elev|elevation)$/],
  length: ['Length along strike', /^(length|len|l)$/],
  width: ['Width down dip', /^(width|wid|w)$/],
  strike: ['Strike', /^(strike|strk|stk|str)$/],
  dip: ['Dip', /^dip$/],
  rake: ['Rake', /^rake$/],
  slip: ['Slip', /^(total|net)?slip$/],
  'left-lateral': ['Strike slip, left-lateral positive', /^(leftlateral|sinistral)$/],
  'right-lateral': ['Strike slip, right-lateral positive', /^(rightlateral|rtlat|dextral)$/],
  reverse: ['Dip slip, reverse positive', /^(reverse|thrust)$/],
  normal: ['Dip slip, normal positive', /^normalslip$/],
  opening: ['Opening', /^(opening|open|tensile)$/],
} as const;

type SlipRole = keyof typeof ROLES;

const ROLE_NAMES = Object.keys(ROLES) as SlipRole[];
const POSITIONS: [SlipRole, SlipRole][] = [
  ['lon', 'lat'],
  ['east', 'north'],
  ['easting', 'northing'],
];
const COMPONENTS: SlipRole[] = ['left-lateral', 'right-lateral', 'reverse', 'normal'];
const LENGTHS: SlipRole[] = ['east', 'north', 'depth', 'elevation', 'length', 'width'];
const SLIPS: SlipRole[] = ['slip', 'opening', ...COMPONENTS];
const ANCHORS = {
  centre: 'Its centre',
  'top-centre': 'The middle of its top edge',
  'top-start': 'The top corner where its strike starts',
};

function readTitle(title = ''): { role?: SlipRole; km?: number; name: string } {
  const { name, unit } = splitTitle(title);
  return { role: ROLE_NAMES.find((role) => ROLES[role][1].test(name)), km: unitScale(unit, 'length'), name };
}

/** Whether the titles speak of fault patches. */
export function hasSlipTitles({ titles = [] }: Table): boolean {
  const roles = new Set(titles.map((title) => readTitle(title).role));
  return roles.has('slip') || roles.has('rake') || (roles.has('strike') && roles.has('dip'));
}

/** Why these roles do not describe patches, if they do not. */
function lack(roles: (SlipRole | undefined)[], needsSlip: boolean): string | undefined {
  const has = (role: SlipRole): boolean => roles.includes(role);
  if (!POSITIONS.some((pair) => pair.every(has)))
    return 'lon and lat, east and north, or easting and northing are needed';
  if (has('depth') === has('elevation')) return 'one of depth and elevation is needed';
  if (needsSlip && !SLIPS.some(has)) return 'a slip column is needed, or the option slip';
  return undefined;
}

function rolesOf(table: Table, options: ReadOptions, needsSlip: boolean): (SlipRole | undefined)[] {
  const read = table.titles?.map((title) => readTitle(title)) ?? [];
  const byTitle = read.map(({ role }) => role);
  const angled = byTitle.includes('slip') && byTitle.includes('rake');
  const unclear = read.find(({ role, name }) => !role && !angled && /slip|^[sd]s$/.test(name));
  const doubt = unclear ? `the sense of ${quote(unclear.name)} is not clear` : undefined;
  const labels = Object.fromEntries(ROLE_NAMES.map((role) => [role, ROLES[role][0]])) as Record<SlipRole, string>;
  return columnRoles(table, options, labels, byTitle, (roles) =>
    roles === byTitle ? (lack(roles, needsSlip || !hasSlipTitles(table)) ?? doubt) : lack(roles, needsSlip),
  );
}

export async function parseSlipTable(
  text: TextFile,
  options: ReadOptions,
  geometryOnly: boolean,
): Promise<SlipContent> {
  const table = parseTable(text, options);
  const { file } = table;
  checkPatchCount(table.rows.length, { file });
  refuseTotals(table);
  const roles = rolesOf(table, options, !geometryOnly && options.slip === undefined);
  const has = (role: SlipRole): boolean => roles.includes(role);
  const [x, y] = POSITIONS.find((pair) => pair.every(has)) ?? POSITIONS[0];
  const byComponents = COMPONENTS.some(has) && !(has('slip') && has('rake'));

  const ask = questionnaire(options, file);
  const anchor = ask.choose('anchor', 'Which point of a patch do the position and depth give?', ANCHORS);
  const scales = roles.map((role, column) => {
    const titled = readTitle(table.titles?.[column]).km;
    if (role && SLIPS.includes(role))
      return titled ? titled * 1e3 : METRES_PER_UNIT[ask.choose('slip-unit', 'What is the unit of slip?', SLIP_UNITS)];
    if (!role || !LENGTHS.includes(role) || ((role === 'east' || role === 'north') && x !== 'east')) return 1;
    if (titled) return titled;
    // Some programs write depths in km beside sizes in m.
    const size = role === 'length' || role === 'width';
    const option = size && options['size-unit'] !== undefined ? 'size-unit' : 'unit';
    return METRES_PER_UNIT[ask.choose(option, 'What is the unit of depths and sizes?', LENGTH_UNITS)] / 1e3;
  });
  const constants = {
    length: 'length in km',
    width: 'width in km',
    strike: 'strike',
    dip: 'dip',
    ...((has('slip') || options.slip !== undefined) && !byComponents ? { rake: 'rake' } : {}),
  };
  for (const [role, what] of Object.entries(constants))
    if (!has(role as SlipRole)) ask.text(role, `No column gives it, so what is every patch's ${what}?`);
  const crsName = x === 'easting' ? ask.text('crs', 'What is the coordinate system (an EPSG code)?') : undefined;
  ask.settle();
  const crs = crsName === undefined ? undefined : await resolveCrs(crsName, { file });
  const toCrs = (role: SlipRole): number => {
    const titled = readTitle(table.titles?.[roles.indexOf(role)]).km;
    return crs && titled ? (titled * 1e3) / crs.metresPerUnit : 1;
  };
  const [xScale, yScale] = [toCrs(x), toCrs(y)];

  const coordinates = x === 'east' ? 'local' : 'geographic';
  const patchOf = (row: Row): RectanglePatch => {
    const value = (role: SlipRole): number => {
      const column = roles.indexOf(role);
      return column < 0
        ? (numberOption(options, role, { file }) ?? 0)
        : scales[column] * cellNumber(table, row, column, role);
    };
    const place = crs ? crs.toLonLat(value(x) * xScale, value(y) * yScale) : ([value(x), value(y)] as const);
    const slip = byComponents
      ? slipOfComponents(value('left-lateral') - value('right-lateral'), value('reverse') - value('normal'))
      : { slipM: value('slip'), rakeDeg: value('rake') };
    const geometry = {
      anchor,
      lengthKm: value('length'),
      widthKm: value('width'),
      strikeDeg: value('strike'),
      dipDeg: value('dip'),
    };
    const depthKm = has('depth') ? value('depth') : 0 - value('elevation');
    return { shape: 'rectangle', position: [...place, depthKm], ...geometry, ...slip, openingM: value('opening') };
  };
  const patches = table.rows.map((row) => {
    const place = { file, line: row.line };
    const usual = table.titles?.length ?? table.rows[0].cells.length;
    // Without a separator to mark it, a missing cell would shift all that follow.
    if (table.separator === ' ' && row.cells.length !== usual)
      throw new InputError(`The row has ${row.cells.length} values, not ${usual}.`, place);
    return checked(patchOf(row), coordinates, place);
  });
  return { coordinates, patches, warnings: [] };
}

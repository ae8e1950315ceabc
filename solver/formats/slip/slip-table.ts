/** A plain table of rectangles, whose columns are known by their titles or mapped by the user. */
import { resolveCrs } from '../../earth/crs.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { AmbiguousInput, InputError, type ReadOptions } from '../../input-error.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { numberOption } from '../text/numbers.ts';
import { cellNumber, parseTable, type Row, type Table } from '../text/table.ts';
import { checked, checkPatchCount, type SlipContent } from './checks.ts';
import { LENGTH_UNITS, METRES_PER_UNIT, questionnaire, SLIP_UNITS } from './questions.ts';

/** Each role's label, and the titles that leave no doubt of it. "z" and "strike slip" leave the sign in doubt. */
const ROLES = {
  lon: ['Longitude', /^(lon|long|lng|longitude)$/],
  lat: ['Latitude', /^(lat|latitude)$/],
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

type Role = keyof typeof ROLES;
type Unit = keyof typeof METRES_PER_UNIT;

const ROLE_NAMES = Object.keys(ROLES) as Role[];
const POSITIONS: [Role, Role][] = [
  ['lon', 'lat'],
  ['east', 'north'],
  ['easting', 'northing'],
];
const COMPONENTS: Role[] = ['left-lateral', 'right-lateral', 'reverse', 'normal'];
const LENGTHS: Role[] = ['east', 'north', 'depth', 'elevation', 'length', 'width'];
const SLIPS: Role[] = ['slip', 'opening', ...COMPONENTS];
const ANCHORS = {
  centre: 'Its centre',
  'top-centre': 'The middle of its top edge',
  'top-start': 'The top corner where its strike starts',
};

function readTitle(title: string): { role?: Role; unit?: Unit; word: string } {
  const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const suffix =
    words.length > 1 && /^(km|m|cm|mm|deg|degrees?|e|n)$/.test(words[words.length - 1]) ? words[words.length - 1] : '';
  const word = (suffix ? words.slice(0, -1) : words).join('');
  const role = ROLE_NAMES.find((name) => ROLES[name][1].test(word) || ROLES[name][1].test(word + suffix));
  return { role, unit: Object.hasOwn(METRES_PER_UNIT, suffix) ? (suffix as Unit) : undefined, word };
}

/** Whether the titles speak of fault patches. */
export function hasSlipTitles({ titles = [] }: Table): boolean {
  const roles = new Set(titles.map((title) => readTitle(title).role));
  return roles.has('slip') || roles.has('rake') || (roles.has('strike') && roles.has('dip'));
}

/** Why these roles do not describe patches, if they do not. */
function lack(roles: (Role | undefined)[], needsSlip: boolean): string | undefined {
  const has = (role: Role): boolean => roles.includes(role);
  const twice = roles.find((role, i) => role && roles.indexOf(role) < i);
  if (twice) return `${twice} is named twice`;
  if (!POSITIONS.some((pair) => pair.every(has)))
    return 'lon and lat, east and north, or easting and northing are needed';
  if (has('depth') === has('elevation')) return 'one of depth and elevation is needed';
  if (needsSlip && !SLIPS.some(has)) return 'a slip column is needed, or the option slip';
  return undefined;
}

function rolesOf(table: Table, options: ReadOptions, needsSlip: boolean): (Role | undefined)[] {
  const { file, titles, rows } = table;
  const width = Math.max(titles?.length ?? 0, ...rows.slice(0, 100).map(({ cells }) => cells.length));
  if (options.columns !== undefined) {
    const words = options.columns.split(',').map((word) => word.trim().toLowerCase());
    const unknown = words.find((word) => word !== '-' && word !== '' && !Object.hasOwn(ROLES, word));
    if (unknown)
      throw new InputError(
        `${quote(unknown)} is not a column's role. Choose from ${ROLE_NAMES.join(', ')}, or - to skip one.`,
        { file },
      );
    const roles = words.map((word) => ROLE_NAMES.find((role) => role === word));
    const reason = words.length > width ? `there are only ${width} columns` : lack(roles, needsSlip);
    if (reason) throw new InputError(`In the option columns, ${reason}.`, { file });
    return roles;
  }
  const read = titles?.map(readTitle) ?? [];
  const roles = read.map(({ role }) => role);
  const angled = roles.includes('slip') && roles.includes('rake');
  const unread = !angled && read.some(({ role, word }) => !role && /slip|^[sd]s$/.test(word));
  if (hasSlipTitles(table) && !unread && !lack(roles, needsSlip)) return roles;
  const columns = {
    titles: Array.from({ length: width }, (_, i) => titles?.[i] ?? `Column ${i + 1}`),
    rows: rows.slice(0, 5).map(({ cells }) => cells),
    roles: ROLE_NAMES.map((value) => ({ value, label: ROLES[value][0] })),
    suggested: Array.from({ length: width }, (_, i) => roles[i] ?? '-'),
  };
  throw new AmbiguousInput(
    [{ option: 'columns', prompt: 'What does each column of the table of fault patches hold?', columns }],
    { file },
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
  const roles = rolesOf(table, options, !geometryOnly && options.slip === undefined);
  const has = (role: Role): boolean => roles.includes(role);
  const [x, y] = POSITIONS.find((pair) => pair.every(has)) ?? POSITIONS[0];
  const byComponents = COMPONENTS.some(has) && !(has('slip') && has('rake'));

  const ask = questionnaire(options, file);
  const anchor = ask.choose('anchor', 'Which point of a patch do the position and depth give?', ANCHORS);
  const scales = roles.map((role, column) => {
    const titled = readTitle(table.titles?.[column] ?? '').unit;
    if (role && SLIPS.includes(role))
      return METRES_PER_UNIT[titled ?? ask.choose('slip-unit', 'What is the unit of slip?', SLIP_UNITS)];
    if (!role || !LENGTHS.includes(role) || ((role === 'east' || role === 'north') && x !== 'east')) return 1;
    if (titled) return METRES_PER_UNIT[titled] / 1e3;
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
    if (!has(role as Role)) ask.text(role, `No column gives it, so what is every patch's ${what}?`);
  const crsName = x === 'easting' ? ask.text('crs', 'What is the coordinate system (an EPSG code)?') : undefined;
  ask.settle();
  const crs = crsName === undefined ? undefined : await resolveCrs(crsName, { file });
  const toCrs = (role: Role): number => {
    const titled = readTitle(table.titles?.[roles.indexOf(role)] ?? '').unit;
    return crs && titled ? METRES_PER_UNIT[titled] / crs.metresPerUnit : 1;
  };
  const [xScale, yScale] = [toCrs(x), toCrs(y)];

  const coordinates = x === 'east' ? 'local' : 'geographic';
  const patchOf = (row: Row): RectanglePatch => {
    const value = (role: Role): number => {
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

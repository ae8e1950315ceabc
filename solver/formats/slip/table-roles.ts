/** The columns of a table of fault patches. */
import type { ReadOptions } from '../../base/input-error.ts';
import { pairAmong, rolesByTitle, type Roles, type TableKind } from '../text/column-roles.ts';
import { quote } from '../text/decode.ts';
import { POSITIONS } from '../text/places.ts';
import type { Table } from '../text/table.ts';
import { FAULT, ofCorner, PLACE, type Term } from '../text/vocabulary.ts';

const CORNERS = [1, 2, 3, 4] as const;
const CORNER_AXES = ['lon', 'lat', 'east', 'north', 'depth'] as const;
export type CornerRole = `${(typeof CORNER_AXES)[number]}${(typeof CORNERS)[number]}`;

const { lon, lat, east, north, easting, northing, depth, elevation, top, bottom } = PLACE;
const corners = Object.fromEntries(
  CORNERS.flatMap((n) => CORNER_AXES.map((axis) => [`${axis}${n}`, ofCorner(PLACE[axis], n)])),
) as Record<CornerRole, Term>;

/** "z" and "strike slip" are not here, since they leave the sign in doubt. */
const vocabulary = { lon, lat, east, north, easting, northing, depth, elevation, top, bottom, ...FAULT, ...corners };

export type SlipRole = keyof typeof vocabulary;

/** In order of preference. */
export const VERTICALS = ['depth', 'elevation', 'top', 'centre-depth', 'bottom'] as const;
export const COMPONENTS = ['left-lateral', 'right-lateral', 'reverse', 'normal'] as const;
export const SLIPS = ['slip', 'opening', ...COMPONENTS] as const;

/** The roles that place each corner, if there are three or four whole ones. */
export function cornersAmong(roles: Roles<SlipRole>): [CornerRole, CornerRole, CornerRole][] | undefined {
  const [x, y] = roles.includes('lon1') ? (['lon', 'lat'] as const) : (['east', 'north'] as const);
  const all = CORNERS.map((n): [CornerRole, CornerRole, CornerRole] => [`${x}${n}`, `${y}${n}`, `depth${n}`]);
  const begun = all.filter((corner, n) => n < 3 || corner.some((role) => roles.includes(role)));
  return begun.flat().every((role) => roles.includes(role)) ? begun : undefined;
}

export const slipRolesByTitle = (table: Table): Roles<SlipRole> => rolesByTitle(table, vocabulary);

/** Whether the titles speak of fault patches. */
export function hasSlipTitles(table: Table): boolean {
  const roles = slipRolesByTitle(table);
  const has = (role: SlipRole): boolean => roles.includes(role);
  return has('slip') || has('rake') || (has('strike') && has('dip')) || cornersAmong(roles) !== undefined;
}

export function slipTableKind(table: Table, options: ReadOptions, geometryOnly: boolean): TableKind<SlipRole> {
  const needsSlip = !geometryOnly && options.slip === undefined;
  const noSlip = 'a slip column is needed, or the option slip';
  return {
    vocabulary,
    standIns: {
      lon: ['east', 'easting', 'lon1', 'east1'],
      lat: ['north', 'northing', 'lat1', 'north1'],
      depth: [...VERTICALS, 'depth1'],
    },
    lacking(roles) {
      const has = (role: SlipRole): boolean => roles.includes(role);
      if (!cornersAmong(roles)) {
        if (!pairAmong(POSITIONS, roles))
          return 'lon and lat, east and north, easting and northing, or three or four corners are needed';
        if (!VERTICALS.some(has) || (has('depth') && has('elevation'))) return 'one of depth and elevation is needed';
      }
      return needsSlip && !SLIPS.some(has) ? noSlip : undefined;
    },
    doubt(titled) {
      const has = (role: SlipRole): boolean => titled.some((title) => title.role === role);
      if (titled.some(({ name }) => /^(?:lon|lat|east|north)\w*[05]$/.test(name)) && has('depth3'))
        return 'the corners are not numbered from 1 to 3 or 4';
      const unclear = titled.find(({ role, name }) => !role && /slip|slp|^[sd]s$/.test(name));
      if (unclear && !(has('slip') && has('rake'))) return `the sense of ${quote(unclear.name)} is not clear`;
      return hasSlipTitles(table) || SLIPS.some(has) ? undefined : noSlip;
    },
  };
}

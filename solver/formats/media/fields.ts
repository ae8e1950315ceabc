/** What the columns and variables of a velocity model can mean. */
import type { Message } from '../../base/message.ts';
import { pairAmong, type Roles } from '../text/column-roles.ts';
import { alsoTitled, LAYER, PLACE, readTitle, ROCK } from '../text/vocabulary.ts';

const { lon, lat, east, north, easting, northing, depth, elevation, top, bottom } = PLACE;

export const VOCABULARY = {
  lon,
  lat,
  x: alsoTitled(easting, 'x'),
  y: alsoTitled(northing, 'y'),
  east,
  north,
  depth,
  elevation,
  top,
  bottom,
  ...LAYER,
  ...ROCK,
};

export type Role = keyof typeof VOCABULARY;

export interface Field {
  role?: Role;
  unit?: string;
  /** What the values are first multiplied by: −1 under "Lon (°W)". */
  factor?: number;
  /** Values that stand for no data, besides the usual ones. */
  noData?: number[];
}

export function fieldTitled(title: string): Field {
  const { role, unit } = readTitle(title, VOCABULARY);
  return { role, unit };
}

/** A file as rows of numbers, whatever its format. */
export interface RowSource {
  file: string;
  format: string;
  fields: Field[];
  /** What the file says of its coordinate system, and of a `z` field. `offset` is height above the ground. */
  crs?: string;
  vertical?: 'depth' | 'elevation' | 'offset';
  /** Whether `offset` is among the things that the user may say `z` is. */
  mayBeOffset?: boolean;
  warnings: Message[];
  /** Gives one value a field, NaN for none, in an array that is used again for the next row. */
  forEachRow(visit: (values: Float64Array, line: number) => void): void | Promise<void>;
}

/** In order of preference. */
export const HORIZONTAL_PAIRS = [
  ['lon', 'lat'],
  ['east', 'north'],
  ['x', 'y'],
] as const;
export const POINT_VERTICALS = ['depth', 'elevation', 'z'] as const;
export const LAYER_VERTICALS = ['top', 'top-elevation', 'thickness', 'bottom'] as const;
export const SPEEDS = ['vp', 'vs', 'vpv', 'vph', 'vsv', 'vsh'] as const;
export const MODULUS_PAIRS = [
  ['mu', 'lambda'],
  ['mu', 'poisson'],
  ['mu', 'bulk'],
  ['young', 'poisson'],
] as const;

export const holdsRock = (roles: Roles<Role>): boolean =>
  SPEEDS.some((role) => roles.includes(role)) || pairAmong(MODULUS_PAIRS, roles) !== undefined;

/** What keeps these roles from describing a medium. */
export function lacking(roles: Roles<Role>): string | undefined {
  const has = (role: Role): boolean => roles.includes(role);
  if (!holdsRock(roles)) return 'there is no Vp or Vs, and no pair of elastic moduli';
  const placed = pairAmong(HORIZONTAL_PAIRS, roles);
  if (!placed && HORIZONTAL_PAIRS.flat().some(has)) return 'one of the two horizontal coordinates is missing';
  if (!POINT_VERTICALS.some(has) && (placed || !LAYER_VERTICALS.some(has))) return 'there is no depth or elevation';
  return undefined;
}

/** Those of the roles that are read, where a table says one thing in several ways. */
export function rolesUsed(roles: Roles<Role>): Role[] {
  const has = (role: Role): boolean => roles.includes(role);
  const vertical = [...POINT_VERTICALS, ...LAYER_VERTICALS].find(has);
  const speed = (isotropic: Role, ...polarised: Role[]): Role[] =>
    has(isotropic) ? [isotropic] : polarised.filter(has);
  const [p, s] = [speed('vp', 'vpv', 'vph'), speed('vs', 'vsv', 'vsh')];
  const ratio = p.length && s.length ? undefined : (['vpvs', 'poisson'] as const).find(has);
  const rock = pairAmong(MODULUS_PAIRS, roles) ?? [...p, ...s, ratio, 'density' as const];
  const all = [...(pairAmong(HORIZONTAL_PAIRS, roles) ?? []), vertical, 'surface' as const, ...rock];
  return all.filter((role): role is Role => role !== undefined && has(role));
}

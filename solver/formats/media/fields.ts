/** What the columns and variables of a velocity model can mean. */
import type { Message } from '../../base/message.ts';
import { LAT_TITLE, LON_TITLE, splitTitle } from '../text/titles.ts';

const ROLES = {
  lon: ['Longitude', LON_TITLE],
  lat: ['Latitude', LAT_TITLE],
  x: ['Easting in a map projection', /^(?:x|easting|utm[xe]|xutm|utmeast(?:ing)?|projectionxcoordinate)$/],
  y: ['Northing in a map projection', /^(?:y|northing|utm[yn]|yutm|utmnorth(?:ing)?|projectionycoordinate)$/],
  east: ['East of the origin', /^east$/],
  north: ['North of the origin', /^north$/],
  depth: ['Depth, positive down', /^(?:dep|depth|depths|depthbelow\w+|depthbsl)$/],
  elevation: ['Elevation, positive up', /^(?:elev|elevation|alt|altitude)$/],
  z: ['Depth or elevation', /^(?:z|height)$/],
  surface: ['Elevation of the ground', /^(?:topo|topography|surface|surfaceelev(?:ation)?)$/],
  top: ['Depth of the top of a layer', /^(?:top|ztop|topdepth|depthtop|depthtotop|layertop)$/],
  'top-elevation': ['Elevation of the top of a layer', /^(?:topelev(?:ation)?|elev(?:ation)?top)$/],
  bottom: ['Depth of the bottom of a layer', /^(?:bottom|base|zbot(?:tom)?|bottomdepth|depthbottom|depthtobottom)$/],
  thickness: ['Thickness of a layer', /^(?:h|dz|thk|thick|(?:layer)?thickness)$/],
  vp: [
    'Vp',
    /^(?:vp|vp0|vpiso|alpha|α|pvel(?:ocity)?|pwave(?:velocity|speed)?|(?:vel|velocity)p|compressionalvelocity)$/,
  ],
  vs: [
    'Vs',
    /^(?:vs|vs0|vsiso|beta|β|svel(?:ocity)?|swave(?:velocity|speed)?|(?:vel|velocity)s|shear(?:wave)?velocity)$/,
  ],
  vpvs: ['Vp / Vs', /^vpvs(?:ratio)?$/],
  vpv: ['Vpv', /^vpv$/],
  vph: ['Vph', /^vph$/],
  vsv: ['Vsv', /^vsv$/],
  vsh: ['Vsh', /^vsh$/],
  density: ['Density', /^(?:rho|ρ|den|dens|density)$/],
  lambda: ['Lamé’s λ', /^(?:lambda|λ|lam|lame|lamelambda)$/],
  mu: ['Shear modulus μ', /^(?:mu|μ|g|rigidity|shearmodulus|lamemu)$/],
  bulk: ['Bulk modulus', /^(?:kappa|κ|bulk|bulkmodulus)$/],
  young: ['Young’s modulus', /^(?:young|youngs?modulus)$/],
  poisson: ['Poisson’s ratio', /^(?:nu|ν|pr|poisson|poissons?ratio)$/],
} as const;

export type Role = keyof typeof ROLES;

export const ROLE_LABELS = Object.fromEntries(Object.entries(ROLES).map(([role, [label]]) => [role, label])) as Record<
  Role,
  string
>;

export interface Field {
  role?: Role;
  unit?: string;
  /** Values that stand for no data, besides the usual ones. */
  noData?: number[];
}

export function fieldTitled(title: string): Field {
  const { name, unit } = splitTitle(title);
  return { role: (Object.keys(ROLES) as Role[]).find((role) => ROLES[role][1].test(name)), unit };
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

type Roles = readonly (Role | undefined)[];

export const pairAmong = <Pair extends readonly Role[]>(pairs: readonly Pair[], roles: Roles): Pair | undefined =>
  pairs.find((pair) => pair.every((role) => roles.includes(role)));

export const holdsRock = (roles: Roles): boolean =>
  SPEEDS.some((role) => roles.includes(role)) || pairAmong(MODULUS_PAIRS, roles) !== undefined;

/** What keeps these roles from describing a medium. */
export function lacking(roles: Roles): string | undefined {
  const has = (role: Role): boolean => roles.includes(role);
  if (!holdsRock(roles)) return 'there is no Vp or Vs, and no pair of elastic moduli';
  const placed = pairAmong(HORIZONTAL_PAIRS, roles);
  if (!placed && HORIZONTAL_PAIRS.flat().some(has)) return 'one of the two horizontal coordinates is missing';
  if (!POINT_VERTICALS.some(has) && (placed || !LAYER_VERTICALS.some(has))) return 'there is no depth or elevation';
  return undefined;
}

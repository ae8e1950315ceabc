/** What a column can hold, and the titles that people give it. Every reader of tables takes its roles from here. */
import { isUnit } from '../../base/units.ts';
import { clausesOf, splitTitle } from './titles.ts';

export interface Term {
  label: string;
  /** Names that leave no doubt, as `splitTitle` gives them. */
  titles: RegExp;
  /** Names for the same with the other sign. */
  reversed?: RegExp;
  /** Names that may mean it. The user is asked, unless another column surely does. */
  resembles?: RegExp;
  /** Words beside a sure name that put it in doubt, as in "dip (from vertical)". */
  unless?: RegExp;
  /** The words for its positive sense and for the other, by which a title such as "Lon (°W)" turns its sign. */
  senses?: readonly [RegExp, RegExp];
}

const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

const term = (label: string, titles: string, more: Omit<Term, 'label' | 'titles'> = {}): Term => ({
  label,
  titles: whole(titles),
  ...more,
});

const sense = (positive: string, negative: string): Term['senses'] => [whole(positive), whole(negative)];
const [UPWARDS, DOWNWARDS] = ['up(?:wards?)?|above', 'down(?:wards?)?|below'];
const EASTWARD = sense('e|east(?:wards?)?', 'w|west(?:wards?)?');
const NORTHWARD = sense('n|north(?:wards?)?', 's|south(?:wards?)?');
const UPWARD = sense(UPWARDS, DOWNWARDS);
const DOWNWARD = sense(DOWNWARDS, UPWARDS);

const LON = 'lon|long|lng|longitude|lond|evlo|stlo';
const LAT = 'lat|latitude|latd|evla|stla';
/** A column about another's uncertainty is not that other. */
const NOT_ERROR = '^(?!.*(?:err|unc|sig|std))';

export const PLACE = {
  name: term('Name', 'site|sta|stat|stn|station|name|code|(?:site|station)(?:id|name|code)'),
  lon: term('Longitude', LON, {
    resembles: new RegExp(`${NOT_ERROR}(?:lon|lng|.*long?(?:itude)?$)`),
    reversed: whole(`(?:${LON})(?:deg)?w`),
    senses: EASTWARD,
  }),
  lat: term('Latitude', LAT, {
    resembles: new RegExp(`${NOT_ERROR}(?:lat(?!er)|.*lat(?:itude)?$)`),
    senses: NORTHWARD,
  }),
  east: term('East of the origin', '[xy]?east', { senses: EASTWARD }),
  north: term('North of the origin', '[xy]?north', { senses: NORTHWARD }),
  easting: term('Easting in a map projection', 'easting|utm[xe]|xutm|utmeast(?:ing)?|projectionxcoordinate'),
  northing: term('Northing in a map projection', 'northing|utm[yn]|yutm|utmnorth(?:ing)?|projectionycoordinate'),
  depth: term(
    'Depth, positive down',
    '(?:focal|hypo(?:cent(?:re|er|ral))?|event|ev)?(?:dep|depths?)|evdp|depth(?:below\\w+|bsl)',
    {
      resembles: new RegExp(
        `${NOT_ERROR}(?:z$|dep(?!art|loy|end|os)|(?!.*(?:water|sea|ocean|moho|slab|base|lock)).*depth|prof(?!il)|tiefe)`,
      ),
      senses: DOWNWARD,
    },
  ),
  elevation: term('Elevation, positive up', 'elev|elevation|alt|altitude', { senses: UPWARD }),
  top: term('Depth of the top', 'top|zto[pr]|topdep(?:th)?|depth(?:to|of)?top|layertop|upperdepth', {
    senses: DOWNWARD,
  }),
  bottom: term(
    'Depth of the bottom',
    'bot|bottom|base|zbot(?:tom)?|bot(?:tom)?dep(?:th)?|depth(?:to|of)?bot(?:tom)?|lowerdepth',
    { senses: DOWNWARD },
  ),
};

export const FAULT = {
  'centre-depth': term('Depth of the centre', 'cent(?:re|er|roid)dep(?:th)?|depthcent(?:re|er|roid)', {
    senses: DOWNWARD,
  }),
  length: term('Length along strike', '(?:fault|patch|subfault)?length|len|l', { unless: /half|semi/ }),
  width: term('Width down dip', '(?:fault|patch|subfault)?width|wid|w', { unless: /half|semi/ }),
  strike: term('Strike', 'strike(?:angle)?|strk|stk|str', { unless: /^dip$/ }),
  dip: term('Dip', 'dip(?:angle)?', { unless: /vertical|dir|azimuth/ }),
  rake: term('Rake', 'rake(?:angle)?|slipangle'),
  slip: term('Slip', '(?:total|net|final)?slip|sl(?:i)?pam(?:p|plitude|ount)?'),
  'left-lateral': term('Strike slip, left-lateral positive', '(?:leftlateral|sinistral)(?:slip)?'),
  'right-lateral': term('Strike slip, right-lateral positive', '(?:rightlateral|rtlat|dextral)(?:slip)?'),
  reverse: term('Dip slip, reverse positive', '(?:reverse|thrust)(?:slip)?'),
  normal: term('Dip slip, normal positive', 'normalslip'),
  opening: term('Opening', 'opening|open|tensile(?:slip)?', { resembles: /^(?:sli?p)?tens/ }),
};

/** The same coordinate of one corner of a patch: "Lon1", "lat_2", "Depth3 (km)". */
export function ofCorner({ label, titles, senses }: Term, corner: number): Term {
  const name = titles.source.slice(1, -1);
  return term(`${label}: corner ${corner}`, `${name}${corner}|(?:[vpc]|corner|vertex)${corner}${name}`, { senses });
}

export const ROCK = {
  vp: term(
    'Vp',
    'vp|vp0|vpiso|alpha|α|pvel(?:ocity)?|pwave(?:velocity|speed)?|(?:vel|velocity)p|compressionalvelocity',
    {
      resembles: new RegExp(`${NOT_ERROR}(?:vp(?!vs)|(?:mean|avg|median)vp)`),
    },
  ),
  vs: term(
    'Vs',
    'vs|vs0|vsiso|beta|β|svel(?:ocity)?|swave(?:velocity|speed)?|(?:vel|velocity)s|shear(?:wave)?velocity',
    {
      resembles: new RegExp(`${NOT_ERROR}(?:vs(?!30)|(?:mean|avg|median)vs)`),
    },
  ),
  vpvs: term('Vp / Vs', 'vpvs(?:ratio)?'),
  vpv: term('Vpv', 'vpv'),
  vph: term('Vph', 'vph'),
  vsv: term('Vsv', 'vsv'),
  vsh: term('Vsh', 'vsh'),
  density: term('Density', 'rho|ρ|den|dens|density', { resembles: new RegExp(`${NOT_ERROR}(?:rho|dens)`) }),
  lambda: term('Lamé’s λ', 'lambda|λ|lam|lame|lamelambda'),
  mu: term('Shear modulus μ', 'mu|μ|g|rigidity|shearmodulus|lamemu'),
  bulk: term('Bulk modulus', 'kappa|κ|bulk|bulkmodulus'),
  young: term('Young’s modulus', 'young|youngs?modulus'),
  poisson: term('Poisson’s ratio', 'nu|ν|pr|poisson|poissons?ratio'),
};

export const LAYER = {
  z: term('Depth or elevation', 'z|height'),
  surface: term('Elevation of the ground', 'topo|topography|surface|surfaceelev(?:ation)?'),
  'top-elevation': term('Elevation of the top of a layer', 'topelev(?:ation)?|elev(?:ation)?top'),
  thickness: term('Thickness of a layer', 'h|dz|thk|thick|(?:layer)?thickness'),
};

const component = (words: string): string => `(?:d|u|disp|offset)?(?:${words})(?:disp|offset)?`;
const sigmaOf = (words: string): string =>
  `(?:s|sd|sig|sigma|std|err|error|σ)d?(?:${words})|d?(?:${words})(?:sig|sigma|std|err|error)`;
const [EAST, NORTH, UP] = ['e|ew|east|easting', 'n|ns|north|northing', 'u|ud|up|upward|upwarding|uplift|vert|vertical'];

export const OFFSET = {
  east: term('Offset to the east', component(EAST), {
    reversed: whole(`${component('west')}|[du]w`),
    senses: EASTWARD,
  }),
  north: term('Offset to the north', component(NORTH), {
    reversed: whole(`${component('south')}|[du]s`),
    senses: NORTHWARD,
  }),
  up: term('Offset upward', `${component(UP)}|d(?:hgt|height)`, {
    reversed: whole(component('down|downward|subsidence')),
    // "dH" may be the horizontal, and "dZ" may point down or along the Earth's axis.
    resembles: new RegExp(
      `${NOT_ERROR}(?:(?:d|u|disp|offset)[hvzd]$|[hvz](?:disp|offset)|v$|.*(?:vert|uplift|subsid))`,
    ),
    senses: UPWARD,
  }),
  'sigma-east': term('Uncertainty of the east offset', sigmaOf(`${EAST}|west`)),
  'sigma-north': term('Uncertainty of the north offset', sigmaOf(`${NORTH}|south`)),
  'sigma-up': term('Uncertainty of the upward offset', sigmaOf(`${UP}|down|h|hgt|height`)),
  correlation: term('Correlation of the east and north errors', '(?:corr?|correlation|rho|r)(?:en|ne)?'),
  los: term('Line-of-sight displacement', '[du]?los(?:disp(?:lacement)?)?|lineofsight|disp|displacement|phase|unw'),
  sigma: term(
    'Uncertainty of the line of sight',
    '(?:sig|sigma|std|err|error|σ|uncertainty)(?:los)?|los(?:sigma|err|error)',
  ),
  'look-east': term('Look vector, east', 'sx|(?:look|los|unit)(?:e|east|x)'),
  'look-north': term('Look vector, north', 'sy|(?:look|los|unit)(?:n|north|y)'),
  'look-up': term('Look vector, up', 'sz|(?:look|los|unit)(?:u|up|z)'),
  heading: term('Heading of the satellite', 'heading'),
  incidence: term('Incidence, from the vertical', 'inc|incidence|incidenceangle'),
  source: term('Source of the row', 'source|ref|reference|network|campaign'),
};

/** Columns that only count or name the rows, so that nothing is lost if they are not read. */
export const INDEX_TITLE = whole(
  '|id|no|nb|n|num|number|index|idx|i|j|k|(?:patch|subfault|segment|seg|layer|point|row)(?:id|no)?',
);
export const TIME_TITLE = whole('time|date|datetime|epoch|mjd|year|dec(?:imal)?y(?:ea)?r|yyyy\\w*|yymmm?dd');

/** The term with more titles, for a kind of table in which they can mean nothing else. */
export const alsoTitled = (base: Term, titles: string): Term => ({
  ...base,
  titles: whole(`${base.titles.source}|${titles}`),
});

/** The roles that one reader knows, by the words that the option `columns` uses for them. */
export type Vocabulary<Role extends string> = Record<Role, Term>;

export interface Titled<Role> {
  role?: Role;
  /** Where there is no role, the one that the title resembles. */
  likely?: Role;
  name: string;
  unit?: string;
}

/** A remark may say what a depth is that of: "Depth (top, km)". */
const DEPTH_OF: Record<string, RegExp | undefined> = {
  top: whole('top|upper'),
  bottom: whole('bottom|base|lower'),
  'centre-depth': whole('cent(?:re|er|roid)|middle'),
};

const SIGN_WORD = whole('[ewns]|east|west|north|south|up|down|positive|negative|pos|neg|decimal');

/**
 * −1 if the title says that its values count the other way: "Lon (°W)", "dU (positive down)", "Depth (-ve down)".
 * What it says of plus and minus comes before its name. Nothing if it is not clear.
 */
export function signOf({ reversed, senses = [/^$/, /^$/] }: Term, title: string): 1 | -1 | undefined {
  // This may as well mean the latitude of a source or a station.
  if (senses === NORTHWARD && /^[a-z]+_s$/.test(title)) return undefined;
  const [stated, named] = [new Set<1 | -1>(), new Set<1 | -1>()];
  for (const clause of clausesOf(title.replace(/\/\s*s(?:ec)?\b/g, ''))) {
    const words = clause.filter((_, i) => clause[i + 1] !== 'dip');
    const [own, other, plus, minus] = [...senses, /^pos(?:itive)?$/, /^neg(?:ative)?$/].map((pattern) =>
      words.some((word) => pattern.test(word)),
    );
    if ((plus || minus) && (own || other) && (own === other || plus === minus)) return undefined;
    if (own !== other) (plus || minus ? stated : named).add(other === minus ? 1 : -1);
  }
  if (stated.size) return stated.size === 1 ? [...stated][0] : undefined;
  return reversed?.test(splitTitle(title).name) || (named.has(-1) && !named.has(1)) ? -1 : 1;
}

export function readTitle<Role extends string>(title: string, vocabulary: Vocabulary<Role>): Titled<Role> {
  const { name, unit, words } = splitTitle(title);
  const roles = Object.keys(vocabulary) as Role[];
  // "Lon °W", "West longitude" and "depth_km_up" are names with their sense among them.
  const bare = words.filter((word) => !SIGN_WORD.test(word) && !isUnit(word)).join('');
  const role =
    roles.find((one) => vocabulary[one].titles.test(name) || vocabulary[one].reversed?.test(name)) ??
    roles.find((one) => vocabulary[one].senses && bare.length > 2 && vocabulary[one].titles.test(bare));
  const says = (pattern?: RegExp): boolean => words.some((word) => pattern?.test(word));
  if (role && says(vocabulary[role].unless)) return { likely: role, name, unit };
  const part = role === 'depth' && !words.includes('below') ? roles.find((one) => says(DEPTH_OF[one])) : undefined;
  if (role) return { role: part ?? role, name, unit: unit ?? words.slice(1).find(isUnit) };
  return { likely: roles.find((one) => vocabulary[one].resembles?.test(name)), name, unit };
}

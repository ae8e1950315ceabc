/** The horizontal position of a table's rows: in degrees, in a map projection, or from a local origin. */
import { isLonLat } from '../../base/angles.ts';
import { InputError } from '../../base/input-error.ts';
import { resolveCrs } from '../../earth/crs.ts';
import type { Questionnaire } from '../questions.ts';
import type { Row } from './cells.ts';
import type { Columns } from './columns.ts';

export const CRS_PROMPT =
  'What coordinate system are the positions in? Give an EPSG code: 4326 is longitude and latitude.';

/** The pairs of roles that can place a row, in order of preference. */
export const POSITIONS = [
  ['lon', 'lat'],
  ['east', 'north'],
  ['easting', 'northing'],
] as const;

export interface Places {
  coordinates: 'geographic' | 'local';
  /** For each pair of roles: longitude and latitude, or km east and north. */
  placeOf: ((row: Row) => readonly [number, number])[];
}

/**
 * The pairs are all of one sort, such as the corners of a patch. This settles `ask`, so it comes after the other
 * questions. `localToKm` is for local positions whose titles have no unit.
 */
export async function placeReader<Role extends string>(
  columns: Columns<Role>,
  pairs: readonly (readonly [Role, Role])[],
  ask: Questionnaire,
  localToKm: () => number = () => 1,
): Promise<Places> {
  const { file } = columns.table;
  const [[first]] = pairs;
  const [degrees, local] = [/^lon\d?$/.test(first), /^east\d?$/.test(first)];
  const crsName = degrees || local ? undefined : ask.text('crs', CRS_PROMPT);
  const toKm = pairs.map((pair) =>
    pair.map((role) => (degrees ? 1 : (columns.scale(role, 'length') ?? (local ? localToKm() : 0)))),
  );
  ask.settle();
  const crs = crsName === undefined ? undefined : await resolveCrs(crsName, { file });
  const factor = (role: Role, km: number): number => {
    if (degrees) return columns.toDegrees(role);
    if (!crs) return km * columns.sign(role);
    return km && !crs.geographic ? (km * 1e3) / crs.metresPerUnit : 1;
  };
  const placeOf = pairs.map((pair, n): Places['placeOf'][number] => {
    const [xOf, yOf] = pair.map((role, axis) => columns.required(role, factor(role, toKm[n][axis])));
    return (row) => {
      const [x, y] = [xOf(row), yOf(row)];
      const place = crs ? crs.toLonLat(x, y) : ([x, y] as const);
      if (local || isLonLat(place[0], place[1])) return place;
      const reason = crs
        ? `The position ${x}, ${y} is not on the Earth in ${crs.name}.`
        : `Longitude ${x}, latitude ${y} is not on the Earth. Are they swapped?`;
      throw new InputError(`${reason} Check the order of the columns.`, { file, line: row.line });
    };
  });
  return { coordinates: local ? 'local' : 'geographic', placeOf };
}

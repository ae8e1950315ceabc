/** Velocity volumes in netCDF, as EarthScope's Earth Model Collaboration and SeisSol's ASAGI keep them. */
import { InputError } from '../../base/input-error.ts';
import { type Netcdf, statedCrs, type Variable, withNetcdf } from '../netcdf-reader.ts';
import { fieldTitled, HORIZONTAL_PAIRS, pairAmong, POINT_VERTICALS, SPEEDS } from './fields.ts';
import type { Field, Role, RowSource } from './fields.ts';
import { checkNodeCount, gridSource } from './grid-source.ts';
import { requireRock, senseOfPositive } from './text-table.ts';

const COORDINATES: readonly Role[] = [...HORIZONTAL_PAIRS.flat(), ...POINT_VERTICALS, 'surface'];
const PROPERTIES: readonly Role[] = [...SPEEDS, 'vpvs', 'density', 'lambda', 'mu', 'bulk', 'young', 'poisson'];

export const netcdfVolume = (file: string): Promise<RowSource> => withNetcdf(file, (netcdf) => volumeOf(file, netcdf));

function fieldOf({ name, attributes: { units, standard_name, long_name } }: Variable): Field {
  const byUnit = /^degrees?_?e/i.test(String(units)) ? 'lon' : /^degrees?_?n/i.test(String(units)) ? 'lat' : undefined;
  const names = [name, standard_name, long_name].map((title) => fieldTitled(String(title ?? '')));
  return {
    role: byUnit ?? names.find(({ role }) => role)?.role,
    unit: units === undefined ? names[0].unit : String(units),
  };
}

function volumeOf(file: string, netcdf: Netcdf): RowSource {
  const all = netcdf.variables.map((variable) => ({ variable, ...fieldOf(variable) }));
  const withRole = (roles: readonly Role[], fits: (variable: Variable) => boolean): typeof all =>
    roles.flatMap((role) => {
      // A variable named for the role goes before one that is only described so, such as its uncertainty.
      const found = all.filter((field) => field.role === role && fits(field.variable));
      return found.find(({ variable }) => fieldTitled(variable.name).role === role) ?? found.slice(0, 1);
    });
  const candidates = withRole(PROPERTIES, ({ shape }) => shape.length > 0);
  const names = netcdf.variables
    .filter(({ name, dimensions }) => dimensions.length && dimensions[0] !== name)
    .map(({ name }) => name);
  requireRock(file, candidates, names);

  const main = candidates.reduce((a, b) => (b.variable.shape.length > a.variable.shape.length ? b : a)).variable;
  checkNodeCount(main.shape, file);
  const within = ({ dimensions, shape }: Variable): boolean =>
    dimensions.every((name, axis) => main.shape[main.dimensions.indexOf(name)] === shape[axis]);
  const coordinates = withRole(COORDINATES, within);
  const vertical = coordinates.find(({ role }) => POINT_VERTICALS.some((one) => one === role));
  if (!vertical)
    throw new InputError(`The variable ${main.name} has no depth or elevation, so it is not a volume.`, { file });
  const pair: readonly Role[] =
    pairAmong(
      HORIZONTAL_PAIRS,
      coordinates.map(({ role }) => role),
    ) ?? [];
  const placing = coordinates.filter(({ role }) => role === 'surface' || pair.includes(role as Role));

  const long = main.dimensions.filter((_, axis) => main.shape[axis] > 1);
  const across = long.filter((name) => placing.some(({ variable }) => variable.dimensions.includes(name))).reverse();
  const down = long.filter((name) => !across.includes(name));
  if (across.length > 2 || down.length > 1 || down.some((name) => !vertical.variable.dimensions.includes(name)))
    throw new InputError(
      `The dimensions of ${main.name} (${long.join(', ')}) are not two of position and one of depth.`,
      { file },
    );
  const axes = [across[0], across[1], down[0]];

  const fields = [...placing, vertical, ...candidates.filter(({ variable }) => within(variable))].map(
    ({ variable, ...field }) => ({
      ...field,
      values: variable.read(),
      strides: axes.map((name) => {
        const axis = variable.dimensions.indexOf(name);
        return axis < 0 ? 0 : variable.shape.slice(axis + 1).reduce((stride, count) => stride * count, 1);
      }),
    }),
  );
  const shape = axes.map((name) => main.shape[main.dimensions.indexOf(name)] ?? 1);
  return {
    ...gridSource(file, 'netcdf', shape, fields),
    crs: statedCrs(netcdf, main),
    vertical: senseOfPositive(vertical.variable.attributes.positive),
  };
}

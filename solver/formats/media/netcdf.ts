/** Velocity volumes in netCDF, as EarthScope's Earth Model Collaboration and SeisSol's ASAGI keep them. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { type Netcdf, statedCrs, type Variable, withNetcdf } from '../netcdf-reader.ts';
import { pairAmong } from '../text/column-roles.ts';
import { quote } from '../text/decode.ts';
import { readTitle } from '../text/vocabulary.ts';
import { fieldTitled, HORIZONTAL_PAIRS, POINT_VERTICALS, rolesUsed, SPEEDS, VOCABULARY } from './fields.ts';
import type { Field, Role, RowSource } from './fields.ts';
import { checkNodeCount, gridSource } from './grid-source.ts';
import { requireRock, senseOfPositive } from './text-table.ts';

const COORDINATES: readonly Role[] = [...HORIZONTAL_PAIRS.flat(), ...POINT_VERTICALS, 'surface'];
const PROPERTIES: readonly Role[] = [...SPEEDS, 'vpvs', 'density', 'lambda', 'mu', 'bulk', 'young', 'poisson'];

export const netcdfVolume = (file: string, options: ReadOptions): Promise<RowSource> =>
  withNetcdf(file, (netcdf) => volumeOf(file, netcdf, options));

function fieldOf({ name, attributes: { units, standard_name, long_name } }: Variable): Field {
  const byUnit = /^degrees?_?e/i.test(String(units)) ? 'lon' : /^degrees?_?n/i.test(String(units)) ? 'lat' : undefined;
  const names = [name, standard_name, long_name].map((title) => fieldTitled(String(title ?? '')));
  return {
    role: byUnit ?? names.find(({ role }) => role)?.role,
    unit: units === undefined ? names[0].unit : String(units),
  };
}

/** The options that name a variable, with the roles that they replace. */
const NAMED = { vp: ['vp', 'vpv', 'vph'], vs: ['vs', 'vsv', 'vsh'], density: ['density'] } as const;

type VariableField = Field & { variable: Variable };

/** An empirical law must not stand in for a variable whose name merely went unrecognised. */
function withNamedRoles(file: string, fields: VariableField[], options: ReadOptions): VariableField[] {
  const volumes = fields.filter(
    ({ variable }) => variable.shape.length > 0 && !COORDINATES.includes(fieldOf(variable).role!),
  );
  const questions = (['vp', 'vs', 'density'] as const).flatMap((role) => {
    const given = options[role]?.trim();
    const own = volumes.filter((field) => NAMED[role].some((one) => one === field.role));
    if (given === undefined) {
      const likely = volumes.filter(
        (field) => !field.role && readTitle(field.variable.name, VOCABULARY).likely === role,
      );
      const choices = [
        ...likely.map(({ variable: { name } }) => ({ value: name, label: name })),
        { value: 'none', label: 'None' },
      ];
      return own.length || !likely.length
        ? []
        : [{ option: role, prompt: `Which variable is ${VOCABULARY[role].label}?`, choices }];
    }
    const named =
      volumes.find(({ variable }) => variable.name === given) ??
      volumes.find(({ variable }) => variable.name.toLowerCase() === given.toLowerCase());
    if (!named && given !== 'none') {
      const names = volumes
        .slice(0, 20)
        .map(({ variable }) => variable.name)
        .join(', ');
      throw new InputError(`The option ${role} is ${quote(given)}; choose from ${names}, or none.`, { file });
    }
    for (const field of own) field.role = undefined;
    if (named) named.role = role;
    return [];
  });
  if (questions.length) throw new AmbiguousInput(questions, { file });
  return fields;
}

function volumeOf(file: string, netcdf: Netcdf, options: ReadOptions): RowSource {
  const all = withNamedRoles(
    file,
    netcdf.variables.map((variable) => ({ variable, ...fieldOf(variable) })),
    options,
  );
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
  const source = gridSource(file, 'netcdf', shape, fields);
  const used = rolesUsed(fields.map(({ role }) => role));
  const read = new Set(
    [...coordinates, ...candidates.filter(({ role }) => used.includes(role!))].map(({ variable }) => variable),
  );
  const unused = netcdf.variables.filter(
    (variable) => !read.has(variable) && variable.shape.length === main.shape.length && main.shape.length > 1,
  );
  const list = unused
    .slice(0, 8)
    .map(({ name }) => quote(name))
    .join(', ');
  if (unused.length)
    source.warnings.push({
      cause: `Variables that are not used: ${list}. The options vp, vs and density name those to use.`,
    });
  return {
    ...source,
    crs: statedCrs(netcdf, main),
    vertical: senseOfPositive(vertical.variable.attributes.positive),
  };
}

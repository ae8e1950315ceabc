/** Points, profiles, receivers and observations, as CSV. */
import { describeField, type FieldSpec } from '../base/fields.ts';
import { evaluate } from '../fields/evaluate.ts';
import type { Comparison } from '../fields/misfit.ts';
import { compareObservations } from '../results/observed.ts';
import { sampleProfile } from '../results/profiles.ts';
import { sampleReceivers } from '../results/receivers.ts';
import { sampledOf } from '../results/sample-fields.ts';
import { fieldsOf } from '../study/outputs.ts';
import { pointsToExport } from '../study/prepared.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { ExportOf } from '../study/study.ts';
import { coordinate, placeTitles, writeCsv, type CsvCell } from './csv.ts';

const columnsOf = (fields: FieldSpec[]): string[] => fields.map((field) => describeField(field).column);

export async function writePoints(solved: SolvedStudy, spec: ExportOf<'points'>): Promise<void> {
  const { prepared } = solved;
  const points = (await pointsToExport(prepared, spec.file))!;
  const fields = fieldsOf(prepared.study, spec);
  const values = evaluate(sampledOf(solved), fields, points.sites);
  const columns = columnsOf(fields);
  const titles = points.titles.map((title) => (columns.includes(title.toLowerCase()) ? `input_${title}` : title));
  function* rows(): Generator<CsvCell[]> {
    for (const [i, { cells }] of points.rows.entries()) yield [...cells, ...values.map((field) => field[i])];
  }
  await writeCsv(spec.path, [...titles, ...columns], rows());
}

const PROFILE_POINTS = 1001;

export async function writeProfile(solved: SolvedStudy, spec: ExportOf<'profile'>): Promise<void> {
  const { frame, study } = solved.prepared;
  const fields = fieldsOf(study, spec);
  const profile = sampleProfile(solved, { ...spec.line, fields, count: spec.count ?? PROFILE_POINTS });
  const rows = profile.places.map((place, i) => [
    profile.distanceKm[i],
    ...place.map(coordinate),
    ...[...profile.values, profile.alongM, profile.acrossM].map((values) => values[i]),
  ]);
  await writeCsv(spec.path, ['distance_km', ...placeTitles(frame), ...columnsOf(fields), 'along_m', 'across_m'], rows);
}

export async function writeReceivers(solved: SolvedStudy, { path }: ExportOf<'receivers'>): Promise<void> {
  const { frame, receivers } = solved.prepared;
  const rows = sampleReceivers(solved).flatMap(({ name, patches }, set) =>
    patches.map(({ number, strikeDeg, dipDeg, rakeDeg, shearMPa, normalMPa, coulombMPa }, i) => {
      const [north, east, depthKm] = receivers[set].sites.xyz.subarray(3 * i, 3 * i + 3);
      const place = frame.toLonLat(north, east).map(coordinate);
      return [name, number, ...place, depthKm, strikeDeg, dipDeg, rakeDeg, shearMPa, normalMPa, coulombMPa];
    }),
  );
  const titles = ['depth_km', 'strike_deg', 'dip_deg', 'rake_deg', 'shear_mpa', 'normal_mpa', 'coulomb_mpa'];
  await writeCsv(path, ['faults', 'patch', ...placeTitles(frame), ...titles], rows);
}

type Compared = Comparison['rows'][number];

const measured = (row: Compared): number[] =>
  'losM' in row ? [row.losM, row.sigmaM, ...row.look] : [...row.offsetM, ...row.sigmaM, row.correlation];

const fitted = ({ modelledM, residualM }: Compared): number[] => [modelledM, residualM].flat();

export async function writeObservations(solved: SolvedStudy, spec: ExportOf<'observations'>): Promise<void> {
  const { model, uniform } = compareObservations(solved)[spec.index];
  const components = model.kind === 'los' ? ['los'] : ['east', 'north', 'up'];
  const titled = (...prefixes: string[]): string[] =>
    prefixes.flatMap((prefix) => components.map((component) => `${prefix}_${component}_m`));
  const titles = [
    'name',
    'lon',
    'lat',
    ...titled('observed', 'sigma'),
    ...(model.kind === 'los' ? ['look_east', 'look_north', 'look_up'] : ['correlation']),
    ...titled('modelled', 'residual'),
    ...(uniform ? titled('uniform_modelled', 'uniform_residual') : []),
    'used',
    'suspect',
  ];
  const rows = model.rows.map((row, i): CsvCell[] => [
    row.name,
    ...[row.lon, row.lat].map(coordinate),
    ...measured(row),
    ...fitted(row),
    ...(uniform ? fitted(uniform.rows[i]) : []),
    Number(row.used),
    row.suspect,
  ]);
  await writeCsv(spec.path, titles, rows);
}

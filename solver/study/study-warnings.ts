import { basename } from 'node:path';
import { regionalTensor } from '../fields/optimal-planes.ts';
import { nameSome, sitesOnFaults } from './place-points.ts';
import type { PreparedStudy } from './prepare.ts';

const ON_FAULT = 'on a slipping fault, where the displacement is that of one side and the stress is not resolved.';

/** A `.input` file has no units, so its tolerance goes with its box. */
function onFaultReach({ model }: PreparedStudy): number | undefined {
  return model && 1e-6 * (model.problem.upper[0] - model.problem.lower[0]);
}

function onFaultWarnings(prepared: PreparedStudy): string[] {
  const { points, exportPoints, observations, receivers, dislocations } = prepared;
  const sets = [
    ...[...(points ? [points] : []), ...exportPoints.values()].map(({ file, sites, rows }) => ({
      name: basename(file),
      sites,
      some: (found: number[]) =>
        nameSome(
          'station',
          found.map((i) => rows[i].line),
        ),
    })),
    ...observations.map(({ name, sites, data }) => ({
      name,
      sites,
      some: (found: number[]) =>
        nameSome(
          'station',
          found.map((i) => data.rows[i].line ?? i + 1),
        ),
    })),
    ...receivers.map(({ name, sites, numbers }) => ({
      name,
      sites,
      some: (found: number[]) =>
        nameSome(
          'receiver',
          found.map((i) => numbers[i]),
          'number',
        ),
    })),
  ];
  return sets.flatMap(({ name, sites, some }) => {
    const found = sitesOnFaults(sites, dislocations, onFaultReach(prepared));
    return found.length ? [`${name}: ${some(found)} ${ON_FAULT}`] : [];
  });
}

function regionalStressWarnings({ study }: PreparedStudy): string[] {
  const regional = study.coulomb.regionalStress;
  if (!regional) return [];
  regionalTensor(regional);
  const compressed = regional.axes.some(({ stressMPa, gradientMPaPerKm = 0 }) => stressMPa < 0 || gradientMPaPerKm < 0);
  return compressed
    ? []
    : ['The regional stress has no compression. Tension is positive here, so compression is negative.'];
}

function originWarnings({ study, frame }: PreparedStudy): string[] {
  if (!study.origin || frame.origin?.[1] === study.origin.lat) return [];
  return ['The origin has no effect, because the sources are in longitude and latitude.'];
}

function frictionWarnings({ study, sources, receivers }: PreparedStudy): string[] {
  const { friction, receiver, regionalStress } = study.coulomb;
  if (!receivers.length && !receiver && !regionalStress) return [];
  return sources.flatMap(({ model: { name, coulomb } }) =>
    (coulomb?.friction ?? friction) === friction
      ? []
      : [`${name} gives a friction of ${coulomb!.friction}, but ${friction} is used.`],
  );
}

/** All that a user should know before waiting for a solve. */
export function studyWarnings(prepared: PreparedStudy): string[] {
  const { overview, model, receivers, observations } = prepared;
  const of = (name: string, warnings: string[]): string[] =>
    warnings.map((warning) => (warning.includes(name) ? warning : `${name}: ${warning}`));
  return [
    ...(model ? of(model.name, model.warnings) : []),
    ...overview.sources.flatMap(({ name, warnings }) => of(name, warnings)),
    ...of(overview.medium.from === 'file' ? overview.medium.name : 'Medium', overview.medium.warnings),
    ...observations.flatMap(({ name, data }) => of(name, data.warnings)),
    ...receivers.flatMap(({ warnings }) => warnings),
    ...onFaultWarnings(prepared),
    ...regionalStressWarnings(prepared),
    ...originWarnings(prepared),
    ...frictionWarnings(prepared),
  ];
}

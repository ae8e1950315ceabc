import { basename } from 'node:path';
import { about, placedCause, type Message, type Warning } from '../base/message.ts';
import { regionalTensor } from '../fields/optimal-planes.ts';
import type { Sites } from '../fields/sites.ts';
import { nameSome, sitesOnFaults } from './place-points.ts';
import type { PreparedStudy } from './prepare.ts';

const ON_FAULT = 'on a slipping fault, where the displacement is that of one side and the stress is not resolved.';

/** A `.input` file has no units, so its tolerance goes with its box. */
function onFaultReach({ model }: PreparedStudy): number | undefined {
  return model && 1e-6 * (model.problem.upper[0] - model.problem.lower[0]);
}

function onFaultWarnings(prepared: PreparedStudy): Message[] {
  const { points, exportPoints, observations, receivers, dislocations } = prepared;
  const onFault = (
    name: string,
    sites: Sites,
    noun: string,
    label: (index: number) => number,
    unit?: string,
  ): Message[] => {
    const found = sitesOnFaults(sites, dislocations, onFaultReach(prepared));
    return found.length ? [{ cause: `${name}: ${nameSome(noun, found.map(label), unit)} ${ON_FAULT}` }] : [];
  };
  const tables = [...(points ? [points] : []), ...exportPoints.values()];
  return [
    ...tables.flatMap(({ file, sites, rows }) => onFault(basename(file), sites, 'station', (i) => rows[i].line)),
    ...observations.flatMap(({ name, sites, data }) =>
      onFault(name, sites, 'station', (i) => data.rows[i].line ?? i + 1),
    ),
    ...receivers.flatMap(({ name, sites, numbers }) => onFault(name, sites, 'receiver', (i) => numbers[i], 'number')),
  ];
}

function regionalStressWarnings({ study }: PreparedStudy): Message[] {
  const regional = study.coulomb.regionalStress;
  if (!regional) return [];
  regionalTensor(regional);
  const compressed = regional.axes.some(({ stressMPa, gradientMPaPerKm = 0 }) => stressMPa < 0 || gradientMPaPerKm < 0);
  return compressed
    ? []
    : [{ cause: 'The regional stress has no compression. Tension is positive here, so compression is negative.' }];
}

function originWarnings({ study, frame }: PreparedStudy): Message[] {
  if (!study.origin || frame.origin?.[1] === study.origin.lat) return [];
  return [{ cause: 'The origin has no effect, because the sources are in longitude and latitude.' }];
}

function frictionWarnings({ study, sources, receivers }: PreparedStudy): Message[] {
  const { friction, receiver, regionalStress } = study.coulomb;
  if (!receivers.length && !receiver && !regionalStress) return [];
  return sources.flatMap(({ model: { name, coulomb } }) =>
    (coulomb?.friction ?? friction) === friction
      ? []
      : [{ cause: `${name} gives a friction of ${coulomb!.friction}, but ${friction} is used.` }],
  );
}

/** All that a user should know before waiting for a solve. */
export function studyWarnings(prepared: PreparedStudy): Warning[] {
  const { overview, model, receivers, observations } = prepared;
  const of = (name: string, warnings: Warning[]): Warning[] =>
    warnings.map((warning) => (placedCause(warning).includes(name) ? warning : about(name, warning)));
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

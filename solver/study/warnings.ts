/** What is odd about a study that can still be solved. */
import { basename } from 'node:path';
import { bisectLeft } from 'd3-array';
import type { Dislocation } from '../amr/index.ts';
import { rangeOf } from '../base/extent.ts';
import { about, nameSome, placedCause, type Message } from '../base/message.ts';
import { distanceToFacet, facetOf, type Facet } from '../base/polygon.ts';
import { FLAT_EARTH_KM } from '../earth/place.ts';
import { regionalTensor } from '../fields/optimal-planes.ts';
import type { Sites } from '../fields/sites.ts';
import type { PreparedStudy } from './prepared.ts';
import type { PlacedPoints } from './stations.ts';

/** A station this near to a fault is on it, since coordinates are seldom given more finely. */
const ON_FAULT_KM = 0.002;

/** The indices of the sites that lie on a slipping patch. */
function sitesOnFaults({ xyz }: Sites, dislocations: readonly Dislocation[], reach = ON_FAULT_KM): number[] {
  const byX = Array.from({ length: xyz.length / 3 }, (_, i) => i)
    .filter((i) => !Number.isNaN(xyz[3 * i]))
    .sort((a, b) => xyz[3 * a] - xyz[3 * b]);
  const sortedX = byX.map((i) => xyz[3 * i]);
  const found = new Set<number>();
  for (const dislocation of dislocations) {
    let facet: Facet | undefined;
    const ranges = [0, 1, 2].map((axis) => rangeOf(dislocation.vertices, (vertex) => vertex[axis]));
    const [x, y, z] = ranges.map(([least, most]) => [least - reach, most + reach]);
    for (let k = bisectLeft(sortedX, x[0]); k < byX.length && sortedX[k] <= x[1]; k++) {
      const at = 3 * byX[k];
      if (xyz[at + 1] < y[0] || xyz[at + 1] > y[1] || xyz[at + 2] < z[0] || xyz[at + 2] > z[1]) continue;
      facet ??= facetOf(dislocation.vertices);
      if (distanceToFacet(facet, [xyz[at], xyz[at + 1], xyz[at + 2]]) <= reach) found.add(byX[k]);
    }
  }
  return [...found].sort((a, b) => a - b);
}

const ON_FAULT = 'on a slipping fault, where the displacement is that of one side and the stress is not resolved.';

/** A `.input` file has no units, so its tolerance goes with its box. */
function onFaultReach({ model }: PreparedStudy): number | undefined {
  return model && 1e-6 * (model.problem.upper[0] - model.problem.lower[0]);
}

const tablesOf = ({ points, exportPoints }: PreparedStudy): PlacedPoints[] => [
  ...(points ? [points] : []),
  ...exportPoints.values(),
];

interface ListedSites {
  name: string;
  sites: Sites;
  lineOf(index: number): number;
}

/** The tables of points and the observations. A pixel has no line, and goes by its number. */
const listedSites = (prepared: PreparedStudy): ListedSites[] => [
  ...tablesOf(prepared).map(({ file, sites, rows }) => ({
    name: basename(file),
    sites,
    lineOf: (i: number) => rows[i].line,
  })),
  ...prepared.observations.map(({ name, sites, data }) => ({
    name,
    sites,
    lineOf: (i: number) => data.rows[i].line ?? i + 1,
  })),
];

function onFaultWarnings(prepared: PreparedStudy): Message[] {
  const { receivers, loads } = prepared;
  const onFault = (
    name: string,
    sites: Sites,
    noun: string,
    label: (index: number) => number,
    unit?: string,
  ): Message[] => {
    const found = sitesOnFaults(sites, loads.dislocations, onFaultReach(prepared));
    return found.length ? [{ cause: `${name}: ${nameSome(noun, found.map(label), unit)} ${ON_FAULT}` }] : [];
  };
  return [
    ...listedSites(prepared).flatMap(({ name, sites, lineOf }) => onFault(name, sites, 'station', lineOf)),
    ...receivers.flatMap(({ name, sites, numbers }) => onFault(name, sites, 'receiver', (i) => numbers[i], 'number')),
  ];
}

function farWarnings(prepared: PreparedStudy): Message[] {
  const { overview, model } = prepared;
  const { box } = overview;
  if (model || !box) return [];
  const [north, east] = [box.northKm, box.eastKm].map(([from, to]) => (from + to) / 2);
  return listedSites(prepared).flatMap(({ name, sites: { xyz }, lineOf }) => {
    const [nowhere, distant]: number[][] = [[], []];
    for (let i = 0; i < xyz.length / 3; i++) {
      const km = Math.hypot(xyz[3 * i] - north, xyz[3 * i + 1] - east);
      if (!(km <= FLAT_EARTH_KM)) (Number.isNaN(km) ? nowhere : distant).push(lineOf(i));
    }
    const causes = [
      distant.length &&
        `${nameSome('point', distant)} over ${FLAT_EARTH_KM} km from the source, too far for a flat Earth to be accurate.`,
      nowhere.length &&
        `${nameSome('point', nowhere)} on the far side of the Earth, and left without values. Check the signs and the order of the coordinates.`,
    ];
    return causes.flatMap((cause) => (cause ? [{ cause: `${name}: ${cause}` }] : []));
  });
}

function regionalStressWarnings({ study }: PreparedStudy): Message[] {
  const regional = study.coulomb.regionalStress;
  if (!regional) return [];
  // This throws if the axes cannot be those of a tensor.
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

function frictionWarnings({ study, faults, receivers }: PreparedStudy): Message[] {
  const { friction, receiver, regionalStress } = study.coulomb;
  if (!receivers.length && !receiver && !regionalStress) return [];
  return faults.flatMap(({ model: { name, coulomb } }) =>
    (coulomb?.friction ?? friction) === friction
      ? []
      : [{ cause: `${name} gives a friction of ${coulomb!.friction}, but ${friction} is used.` }],
  );
}

/** All that a user should know before waiting for a solve. */
export function studyWarnings(prepared: PreparedStudy): Message[] {
  const { overview, model, receivers, observations } = prepared;
  const { medium } = overview;
  const of = (name: string, warnings: Message[]): Message[] =>
    warnings.map((warning) => (placedCause(warning).includes(name) ? warning : about(name, warning)));
  return [
    ...(model ? of(model.name, model.warnings) : []),
    ...overview.sources.flatMap(({ name, warnings }) => of(name, warnings)),
    ...(medium.parts ? medium.warnings : of(medium.from === 'file' ? medium.name : 'Medium', medium.warnings)),
    ...observations.flatMap(({ name, data }) => of(name, data.warnings)),
    ...receivers.flatMap(({ warnings }) => warnings),
    ...tablesOf(prepared).flatMap(({ file, warnings }) => of(basename(file), warnings)),
    ...farWarnings(prepared),
    ...onFaultWarnings(prepared),
    ...regionalStressWarnings(prepared),
    ...originWarnings(prepared),
    ...frictionWarnings(prepared),
  ];
}

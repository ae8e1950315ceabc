/** Descriptions of all but slip models. */
import { basename } from 'node:path';
import { wrapLongitude } from '../base/angles.ts';
import { extentOf, rangeOf, type Extent } from '../base/extent.ts';
import type { ReadOptions } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import { withCommas } from '../base/number-text.ts';
import { meanLonLat } from '../earth/frame.ts';
import { sum } from '../earth/moment.ts';
import type { Observations } from '../earth/observations.ts';
import { stampOf } from '../files/input-file.ts';
import { cached } from '../files/read-cache.ts';
import type { FileKind } from '../formats/detect.ts';
import { readGamraInput } from '../formats/gamra-input.ts';
import { inspectMedium } from '../formats/media/read-medium.ts';
import { describeObservations, readObservations } from '../formats/observations/read-observations.ts';
import { readPoints } from '../formats/point-table.ts';
import { readTraces } from '../formats/traces/read-traces.ts';
import { kindOf } from '../sources/kinds.ts';
import { checkInputs, mediumFiles } from '../study/inputs.ts';
import { openStudy } from '../study/study-file.ts';
import { describeExtent, factsOf, figure, span, type Inspection } from './inspection.ts';

/** A description, with figures of its own kind for programs to read. */
type Described = Promise<Inspection<Message> & Record<string, unknown>>;

const TRACE_TITLES: Record<string, string> = {
  geojson: 'GeoJSON',
  shapefile: 'Shapefile',
  kml: 'KML',
  kmz: 'KMZ',
  gmt: 'GMT text',
};

/** The box about places on the globe, in one piece if they straddle 180. */
function extentOnGlobe(points: readonly (readonly number[])[]): Extent {
  const [centre] = meanLonLat(points);
  const bounds = extentOf(points.map(([lon, lat]) => [wrapLongitude(lon, centre), lat]));
  return bounds[2] - bounds[0] > 350 ? [-180, bounds[1], 180, bounds[3]] : bounds;
}

async function traces(path: string, options: ReadOptions): Described {
  const { format, name, crs, traces: lines, warnings } = await readTraces(path, options);
  const extent = extentOnGlobe(lines.flatMap(({ points }) => points));
  const vertices = sum(lines.map(({ points }) => points.length));
  const attributes = [...new Set(lines.flatMap((line) => Object.keys(line.attributes)))];
  const facts = factsOf({
    Lines: `${withCommas(lines.length)}, with ${withCommas(vertices)} vertices`,
    'Coordinate system': crs,
    Extent: describeExtent(extent, true),
    Attributes:
      attributes.slice(0, 12).join(', ') + (attributes.length > 12 ? ` and ${attributes.length - 12} more` : ''),
  });
  const title = `Fault traces, ${TRACE_TITLES[format]}`;
  const figures = { crs, lines: lines.length, vertices, extent, attributes };
  return { kind: 'traces', format, title, name, ...figures, facts, warnings };
}

async function medium(path: string, options: ReadOptions, morePaths: string[] = []): Described {
  // A study usually takes the medium next, and need not read it again.
  const files = [{ path, options }, ...morePaths.map((other) => ({ path: other }))];
  const stamp = await stampOf(files);
  const described = await inspectMedium([path, ...morePaths], options, (read) =>
    cached('medium', stamp, async () => read),
  );
  const { format = 'table', structure, nodes, extent, coveredFraction = 1 } = described;
  const facts = factsOf({
    Structure: extent ? `${structure} of ${nodes.map(withCommas).join(' × ')} nodes` : structure,
    Extent: extent && describeExtent(extent, described.coordinates === 'geographic'),
    Depth: span(described.depthKm, 'km'),
    'Nodes with data': coveredFraction < 1 && `${(100 * coveredFraction).toFixed(1)}%`,
    Rigidity: span(described.muGPa, 'GPa'),
    "Lamé's λ": span(described.lambdaGPa, 'GPa'),
    "Poisson's ratio": span(described.poissonRatio),
  });
  return { ...described, format, title: `Velocity model, ${format}`, facts };
}

/** The first row in use, by which a user confirms the columns and the unit. */
function rowAsRead({ rows }: Observations): string | undefined {
  const row = rows.find(({ used }) => used);
  if (!row) return undefined;
  const measured = (label: string, metres: number, sigmaM: number): string[] =>
    Number.isFinite(metres) ? [`${figure(metres)}${sigmaM > 0 ? ` ± ${figure(sigmaM)}` : ''} m ${label}`] : [];
  const values =
    'losM' in row
      ? measured('toward the satellite', row.losM, row.sigmaM)
      : ['east', 'north', 'up'].flatMap((label, axis) => measured(label, row.offsetM[axis], row.sigmaM[axis]));
  return `${row.name} at ${row.lon.toFixed(4)}, ${row.lat.toFixed(4)}: ${values.join(', ')}`.trim();
}

async function observations(path: string, options: ReadOptions): Described {
  const read = await readObservations(path, options);
  const described = describeObservations(read);
  const { measures, rows, usedRows, suspectRows } = described;
  const facts = factsOf({
    [measures === 'gnss' ? 'Stations' : 'Points']:
      `${withCommas(rows)}, of which ${withCommas(usedRows)} count in the misfit`,
    Suspect: suspectRows > 0 && withCommas(suspectRows),
    Extent: describeExtent(described.extent, true),
    'A row as read': rowAsRead(read),
    'Largest offset': `${figure(described.maxOffsetM)} m`,
  });
  const title = `${measures === 'gnss' ? 'GNSS offsets' : 'Line-of-sight offsets'}, ${described.format}`;
  return { ...described, title, facts };
}

async function points(path: string, options: ReadOptions): Described {
  const { rows, titles, positions, coordinates, warnings } = await readPoints(path, options);
  const facts = factsOf({
    Points: withCommas(rows.length),
    Columns: titles.join(', '),
    Extent:
      coordinates === 'local'
        ? describeExtent(extentOf(positions), false)
        : describeExtent(extentOnGlobe(positions), true),
    Depth: span(
      rangeOf(positions, ([, , km]) => km),
      'km',
    ),
  });
  const name = basename(path);
  return { kind: 'points', format: 'table', title: 'Table of points', name, points: rows.length, facts, warnings };
}

const namesOf = (paths: string[]): string => paths.map((path) => basename(path)).join(', ');

async function study(path: string): Described {
  const opened = await openStudy(path);
  const { sources, model, accuracy, version } = opened;
  const names = (files: { path: string }[]): string => namesOf(files.map((file) => file.path));
  const facts = factsOf({
    Model: model && names([model]),
    Sources: sources.map((source) => source.name ?? kindOf(source).label(source)).join(', '),
    Medium: names(mediumFiles(opened)) || opened.medium.kind,
    Traces: names(opened.traces.map(({ file }) => file)),
    Observations: names(opened.observations.map(({ file }) => file)),
    Quality: accuracy.quality,
  });
  const warnings = (await checkInputs(opened)).map((input) => ({ cause: `${input.path} is ${input.problem}.` }));
  const name = opened.name ?? basename(path);
  return { kind: 'study', format: 'slipfield-study', title: 'Slipfield study', name, version, facts, warnings };
}

async function input(path: string): Described {
  const { name, problem, settings, files, faults, warnings } = await readGamraInput(path);
  const { dim, lower, upper, baseCells } = problem;
  const axes = ['x', 'y', 'z'].slice(0, dim);
  const facts = factsOf({
    Box: axes.map((axis, i) => `${axis} ${span([lower[i], upper[i]])}`).join(', '),
    Mesh: `${baseCells.slice(0, dim).join(' × ')} cells, refined up to level ${settings.maxLevel}`,
    Faults: withCommas(faults.length),
    Includes: namesOf(files.slice(1)),
  });
  const title = `Gamra input, ${dim}-D`;
  return { kind: 'input', format: 'gamra', title, name, dim, lower, upper, patches: faults.length, facts, warnings };
}

type Describer = (path: string, options: ReadOptions, morePaths?: string[]) => Described;

export const DESCRIBERS: Record<Exclude<FileKind, 'slip'>, Describer> = {
  traces,
  medium,
  observations,
  points,
  study,
  input,
};

/** The path that users run: a medium as it is read, and a solver that chooses its own box and mesh. */
import {
  distanceToFaults,
  layeredTable,
  openGreens,
  PRESETS,
  solveHalfSpace,
  turnedVector,
  turnGradients,
  uniformTable,
  type Moduli,
  type Quality,
} from '../amr/index.ts';
import { RADIANS } from '../base/angles.ts';
import { facetOf } from '../base/polygon.ts';
import type { Vec3 } from '../base/vector.ts';
import { UNPLACED_FRAME } from '../earth/frame.ts';
import { moduliTable } from '../earth/medium-table.ts';
import { faultDislocation, okada, type OkadaFault } from '../earth/okada.ts';
import { errorsAt, scatteredPoints, stressShare, type Exact } from './exact.ts';
import { atMost, largest, type Check } from './measurement.ts';
import { screwBetween, screwInLayer, screwInZone } from './screw.ts';

/** In km. Accuracy is promised from this far off a fault. */
const BEYOND = 1;
/** An estimate may be this many times too small, or too large. */
const ESTIMATE = { tooSmall: 2, tooLarge: 20 };

interface Case {
  moduli: Moduli;
  faults: OkadaFault[];
  exact: Exact;
  /** Points at the surface, where displacement is checked, and points below it, where stress is. */
  points: [Vec3[], Vec3[]];
}

const flat = (points: Vec3[]): Float64Array => Float64Array.from(points.flat());

function halfSpaceCheck(name: string, quality: Quality, { moduli, faults, exact, points }: Case): Check {
  return {
    name: `${name}, at ${quality}`,
    async run(threads) {
      const dislocations = faults.map((fault) => faultDislocation(fault));
      const distance = distanceToFaults(dislocations.map(({ vertices }) => facetOf(vertices)));
      const groups = points.map((some) => some.filter((point) => distance(point) >= BEYOND));
      const targets = groups.map((some, n) => ({ kind: 'points', xyz: flat(some), stress: n > 0 }) as const);
      const solution = await solveHalfSpace(
        { moduli, dislocations, targets },
        { quality, threads, maxFaultDistance: BEYOND },
      );
      const [surface, below] = groups.map((some) => errorsAt(solution, exact, some));
      solution.dispose();
      const [error, stress] = [largest(surface.displacement), stressShare(below)];
      const peak = largest(groups[0].map((point) => Math.hypot(...exact.field(...point).slice(0, 3))));
      const [atSurface, atDepth] = solution.report.errorByTarget;
      return [
        atMost('largest displacement error / peak', error / peak, PRESETS[quality].tolerance),
        atMost('error / its estimate', error / atSurface.max, ESTIMATE.tooSmall),
        atMost('estimate / error', atSurface.max / error, ESTIMATE.tooLarge),
        atMost('stress error / local stress, 95th percentile', stress, PRESETS[quality].stressTolerance),
        atMost('stress error / its estimate', stress / atDepth.stress!.share, ESTIMATE.tooSmall),
      ];
    },
  };
}

/** An oblique thrust that breaks the surface, and a buried fault that opens. */
const OKADA_FAULTS: OkadaFault[] = [
  { corner: [-8, -3, 0], length: 20, width: 10, strikeDeg: 30, dipDeg: 50, rakeDeg: 60, slip: 2 },
  { corner: [-4, 9, 3], length: 12, width: 6, strikeDeg: 270, dipDeg: 90, rakeDeg: 170, slip: 1, opening: 0.4 },
];

function okadaCase(): Case {
  const fields = OKADA_FAULTS.map((fault) => okada(fault, 30, 30));
  const field: Exact['field'] = (...point) =>
    fields.map((one) => one(...point)).reduce((a, b) => a.map((value, n) => value + b[n]));
  return {
    moduli: uniformTable(30, 30),
    faults: OKADA_FAULTS,
    exact: { field, lambda: () => 30, mu: () => 30 },
    points: [scatteredPoints(2, [-30, -30, 0], [30, 30, 0], 300), scatteredPoints(3, [-30, -30, 1], [30, 30, 15], 60)],
  };
}

/** A long fault stands for an endless one: its ends move the middle by about a ten-thousandth of the slip. */
const SCREW = { slip: 2, depth: 8, length: 2000, azimuthDeg: 27, through: [140, -90] };
/** In km, between the two columns of a table that make a step. */
const STEP = 0.002;

/** From the fault's own axes to north, east and down. */
function placed([along, across, z]: Vec3): Vec3 {
  const [north, east] = turnedVector([along, across, z], -SCREW.azimuthDeg * RADIANS);
  return [north + SCREW.through[0], east + SCREW.through[1], z];
}

/** Rocks side by side along the fault, as a rotated and unevenly spaced table. */
function upright(rigidities: number[], steps: number[]): Moduli {
  const across = [-100, ...steps.flatMap((y) => [y - STEP / 2, y + STEP / 2]), 100];
  const places = [-100, 100].flatMap((x) => across.map((y) => placed([x, y, 0])));
  const muGPa = Float32Array.from(places, (_, c) => rigidities[(c % across.length) >> 1]);
  const [y, x] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
  const columns = { coordinates: 'local', size: [across.length, 2], x, y } as const;
  const values = { depthKm: Float64Array.of(0), lambdaGPa: muGPa, muGPa };
  const covered = new Uint8Array(muGPa.length).fill(1);
  return moduliTable({ kind: 'grid', name: 'upright', columns, ...values, covered, warnings: [] }, UNPLACED_FRAME);
}

/** `beside` are distances from the fault at which points are added, below its end. */
function screwCase(moduli: Moduli, own: Exact, deepest: number, beside: number[] = []): Case {
  const { slip, depth, length, azimuthDeg, through } = SCREW;
  const angle = azimuthDeg * RADIANS;
  const toOwn = (x: number, y: number, z: number): Vec3 => turnedVector([x - through[0], y - through[1], z], angle);
  const field: Exact['field'] = (...point) => {
    const v = Float64Array.from(own.field(...toOwn(...point)));
    return [...turnedVector([v[0], v[1], v[2]], -angle), ...turnGradients(v.slice(3), -angle)];
  };
  const mu: Exact['mu'] = (...point) => own.mu(...toOwn(...point));
  const corner = placed([-length / 2, 0, 0]);
  const below = beside.flatMap((y) => [10, 13].map((z): Vec3 => [0.3, y, z]));
  return {
    moduli,
    faults: [{ corner, length, width: depth, strikeDeg: azimuthDeg, dipDeg: 90, rakeDeg: 0, slip }],
    exact: { field, mu, lambda: mu },
    points: [
      scatteredPoints(2, [-2, -25, 0], [2, 25, 0], 60).map(placed),
      [...scatteredPoints(3, [-2, -15, 1], [2, 15, deepest], 30), ...below].map(placed),
    ],
  };
}

/** Betti's theorem: a force at each station, by way of the tractions on the faults, gives what their slip gives. */
function reciprocityCheck(quality: Quality): Check {
  return {
    name: `Green's functions by reciprocity against Okada's, at ${quality}`,
    async run(threads) {
      const stations: Vec3[] = [
        [3, -4, 0],
        [-30, 41, 0],
        [9, 12, 6],
      ];
      const patches = OKADA_FAULTS.map((fault) => faultDislocation(fault)).map(({ vertices, jump }) => ({
        vertices,
        jumps: [jump],
      }));
      const greens = openGreens(
        { moduli: uniformTable(30, 30), stations: flat(stations), patches },
        { quality, threads },
      );
      const [shares, ratios]: number[][] = [[], []];
      for (const [n, station] of stations.entries()) {
        const { values, error: estimate } = await greens.station(n);
        const exact = OKADA_FAULTS.map((fault) => okada(fault, 30, 30)(...station).slice(0, 3));
        const error = largest(
          exact.map((v, patch) => Math.hypot(...v.map((value, k) => value - values[k * patches.length + patch]))),
        );
        shares.push(error / largest(exact.map((v) => Math.hypot(...v))));
        ratios.push(error / estimate.max);
      }
      return [
        atMost("largest error / the station's largest value", largest(shares), PRESETS[quality].tolerance),
        atMost('error / its estimate', largest(ratios), ESTIMATE.tooSmall),
      ];
    },
  };
}

export function halfSpaceChecks(quick: boolean): Check[] {
  const { slip, depth } = SCREW;
  const presets: Quality[] = quick ? ['preview', 'standard'] : ['preview', 'standard', 'precise'];
  const layers = layeredTable([0, 11.3, 11.3], [12, 12, 48], [12, 12, 48]);
  const inLayer = screwCase(layers, screwInLayer(slip, depth, 11.3, 12, 48), 11.2);
  const between = screwCase(upright([36, 12], [0]), screwBetween(slip, depth, 36, 12), 15, [-0.02, 0.01, 0.1]);
  const zone = upright([32, 8, 32], [-0.3, 0.3]);
  const inZone = screwCase(zone, screwInZone(slip, depth, 0.6, 8, 32), 15, [0.1, 0.28, 0.32]);
  return [
    ...presets.map((quality) => halfSpaceCheck("Okada's half-space", quality, okadaCase())),
    halfSpaceCheck('A fault in a layer over a half-space', 'standard', inLayer),
    halfSpaceCheck('A fault between two rocks', 'standard', between),
    halfSpaceCheck('A fault in a compliant zone', 'standard', inZone),
    reciprocityCheck('standard'),
  ];
}

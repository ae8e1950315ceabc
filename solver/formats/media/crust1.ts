/**
 * CRUST1.0 (Laske, Masters, Ma and Pasyanos, 2013): four files with a row for each 1° cell, from 89.5° N and 179.5° W
 * with longitude fastest. A row has nine layers: water, ice, three of sediment, three of crust, and the mantle.
 */
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { range } from 'd3-array';
import { parseTar } from 'nanotar';
import { InputError } from '../../base/input-error.ts';
import type { GriddedMedium } from '../../earth/medium.ts';
import { impossibleVelocities, rockOf } from '../../earth/rock.ts';
import { unzip } from '../archive.ts';
import { checkSize, LIMITS } from '../limits.ts';
import { decodeLines } from '../text/decode.ts';
import { readInputBytes } from '../text/file.ts';
import { CRUST1_PART } from './sniff.ts';

const PARTS = ['bnds', 'vp', 'vs', 'rho'];
const [LONS, LATS, LAYERS] = [360, 180, 9];

/** Close where the sediments are, and on below the deepest Moho. */
const LEVELS_KM = [0, 0.25, 0.5, 1, 1.5].concat(range(2, 8), range(8, 52, 2), [53, 56], range(60, 85, 5), [90, 100]);

/** The four loose files, of which this is one. */
export const crust1Parts = (file: string): string[] =>
  PARTS.map((part) => join(dirname(file), basename(file).replace(/\w+$/, part)));

function membersOf(bytes: Uint8Array, file: string): Map<string, Uint8Array> {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) return unzip(bytes, CRUST1_PART, file);
  try {
    const tar = bytes[0] === 0x1f ? gunzipSync(bytes, { maxOutputLength: LIMITS.unzippedBytes }) : bytes;
    return new Map(
      parseTar(new Uint8Array(tar)).flatMap(({ name, data }) => (data && CRUST1_PART.test(name) ? [[name, data]] : [])),
    );
  } catch (error) {
    if (error instanceof RangeError && 'code' in error)
      checkSize(Infinity, LIMITS.unzippedBytes, 'Unzipped, the archive', { file });
    throw new InputError('The archive is damaged or cut short.', { file });
  }
}

async function partsOf(file: string): Promise<[string, Uint8Array][]> {
  if (CRUST1_PART.test(file))
    return Promise.all(crust1Parts(file).map(async (part) => [part, await readInputBytes(part)]));
  const members = [...membersOf(await readInputBytes(file), file)];
  return PARTS.map((part) => {
    const found = members.find(([name]) => name.toLowerCase().endsWith(`.${part}`));
    if (found) return [`${file} (${found[0]})`, found[1]];
    throw new InputError(
      `The archive has no crust1.${part}. Only CRUST1.0 is read as it is downloaded: unpack any other.`,
      { file },
    );
  });
}

function valuesOf([file, bytes]: [string, Uint8Array]): Float64Array {
  const rows = decodeLines(bytes, file).lines.filter(({ text }) => text.trim());
  if (rows.length !== LONS * LATS)
    throw new InputError(`There are ${rows.length} rows, and CRUST1.0 has one for each of ${LONS * LATS} cells.`, {
      file,
      line: rows.at(-1)?.number,
    });
  const values = new Float64Array(rows.length * LAYERS);
  rows.forEach(({ number, text }, cell) => {
    const row = text.trim().split(/\s+/).map(Number);
    if (row.length !== LAYERS || !row.every(Number.isFinite))
      throw new InputError(`A row must have ${LAYERS} numbers.`, { file, line: number });
    values.set(row, cell * LAYERS);
  });
  return values;
}

/** The layers lie at other depths in each cell. A level takes their mean compliance, from halfway to the levels beside it. */
export async function readCrust1(file: string): Promise<GriddedMedium> {
  const parts = await partsOf(file);
  const [tops, vp, vs, rho] = parts.map(valuesOf);
  const levels = LEVELS_KM.length;
  const bounds = [0, ...LEVELS_KM.map((km, k) => (km + (LEVELS_KM[k + 1] ?? km + 1)) / 2)];
  const [lambdaGPa, muGPa] = [0, 1].map(() => new Float32Array(LONS * LATS * levels));
  const [shear, axial] = [new Float64Array(levels), new Float64Array(levels)];
  for (let cell = 0; cell < LONS * LATS; cell++) {
    const first = cell * LAYERS;
    const place = { file: parts[0][0], line: cell + 1 };
    shear.fill(0);
    axial.fill(0);
    for (let n = first + 1, k = 0; n < first + LAYERS; n++) {
      const [fromKm, toKm] = [
        tops[first + 1] - tops[n],
        n + 1 < first + LAYERS ? tops[first + 1] - tops[n + 1] : Infinity,
      ];
      if (toKm < fromKm) throw new InputError('The top of a layer is above that of the layer before it.', place);
      if (toKm === fromKm) continue;
      const velocities = { vpKmS: vp[n], vsKmS: vs[n], densityGCm3: rho[n] };
      const reason = impossibleVelocities(velocities);
      if (reason) throw new InputError(`In layer ${n - first + 1} ${reason}.`, { ...place, file });
      const rock = rockOf(velocities);
      for (; k < levels; k++) {
        const share = (Math.min(toKm, bounds[k + 1]) - Math.max(fromKm, bounds[k])) / (bounds[k + 1] - bounds[k]);
        shear[k] += share / rock.muGPa;
        axial[k] += share / (rock.lambdaGPa + 2 * rock.muGPa);
        if (toKm < bounds[k + 1]) break;
      }
    }
    const column = (LATS - 1 - Math.floor(cell / LONS)) * LONS + (cell % LONS);
    for (let k = 0; k < levels; k++) {
      muGPa[column * levels + k] = 1 / shear[k];
      lambdaGPa[column * levels + k] = 1 / axial[k] - 2 / shear[k];
    }
  }
  const x = new Float64Array(LONS * LATS).map((_, c) => (c % LONS) - 179.5);
  const y = new Float64Array(LONS * LATS).map((_, c) => Math.floor(c / LONS) - 89.5);
  return {
    kind: 'grid',
    name: basename(file),
    format: 'crust1',
    columns: { coordinates: 'geographic', size: [LONS, LATS], x, y },
    depthKm: Float64Array.from(LEVELS_KM),
    lambdaGPa,
    muGPa,
    covered: new Uint8Array(muGPa.length).fill(1),
    warnings: [
      { cause: 'Depth is counted from the ground, the top of the ice or the sea floor. The water is left out.' },
    ],
  };
}

/** What every trace reader hands over, and the one step from that to traces on WGS 84. */
import { wrapLongitude } from '../../base/angles.ts';
import { InputError } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import type { Crs, LonLat } from '../../earth/crs.ts';
import type { Trace } from '../../earth/trace.ts';
import { checkCount, LIMITS } from '../limits.ts';

/** A line in the file's own coordinates. */
export interface Shape {
  points: (readonly [number, number])[];
  attributes: Record<string, string>;
  /** Where it starts, in a text file. */
  line?: number;
}

export interface Layer {
  name?: string;
  shapes: Shape[];
  /** What the file says, for `resolveCrs`. */
  crs?: string;
  /** Whether the points are in km, whatever the unit of that system. */
  inKm?: boolean;
  /** Features that are not lines. */
  skipped: number;
  warnings?: Message[];
}

const NAME_KEYS = [/^name$/i, /^(fault_?name|object_?name)$/i, /^(?!fs_|fz_).*name$/i, /name|^label$|^title$/i];

function nameOf(attributes: Record<string, string>): string | undefined {
  const keys = Object.keys(attributes);
  const key = NAME_KEYS.map((pattern) => keys.find((name) => pattern.test(name))).find(Boolean);
  return key && attributes[key];
}

export function toTraces(
  layers: readonly (Layer & { system: Crs })[],
  file: string,
): { traces: Trace[]; warnings: Message[] } {
  const traces: Trace[] = [];
  const counts = { vertices: 0, short: 0, closed: 0, skipped: 0 };
  for (const { name: layer, shapes, system, skipped, inKm } of layers) {
    const scale = inKm && !system.geographic ? 1e3 / system.metresPerUnit : 1;
    counts.skipped += skipped;
    shapes.forEach(({ points: given, attributes, line }, index) => {
      checkCount((counts.vertices += given.length), LIMITS.traceVertices, 'vertices', { file, line });
      const points: LonLat[] = [];
      for (const [x, y] of given) {
        const [lon, lat] = system.epsg === 4326 ? [x, y] : system.toLonLat(x * scale, y * scale);
        if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 540))
          throw new InputError(
            `The point ${x}, ${y} of line ${index + 1} is not a place in ${system.name}. The option crs names another system.`,
            { file, line },
          );
        const last = points.at(-1);
        const point = [wrapLongitude(lon, last?.[0] ?? 0), lat] as const;
        if (!last || last[0] !== point[0] || last[1] !== point[1]) points.push(point);
      }
      if (points.length < 2) return void counts.short++;
      if (points[0].join() === points[points.length - 1].join()) counts.closed++;
      const name = nameOf(attributes) ?? `Line ${traces.length + 1}`;
      traces.push({ name, points, attributes: layers.length > 1 && layer ? { ...attributes, layer } : attributes });
    });
  }
  if (!traces.length)
    throw new InputError(`There are no lines in the file${counts.skipped + counts.short ? ', only points' : ''}.`, {
      file,
    });
  const warnings = layers.flatMap((layer) => layer.warnings ?? []);
  if (counts.skipped) warnings.push({ cause: `Features that are not lines are skipped: ${counts.skipped}.` });
  if (counts.short)
    warnings.push({ cause: `Lines with fewer than two different points are skipped: ${counts.short}.` });
  if (counts.closed)
    warnings.push({
      cause: `Closed lines are drawn, but they are outlines and cannot be made sources: ${counts.closed}.`,
    });
  return { traces, warnings };
}

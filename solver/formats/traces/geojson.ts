/** Lines from GeoJSON, which is also what the libraries for shapefiles and KML give. */
import { InputError } from '../../base/input-error.ts';
import { quote } from '../text/decode.ts';
import { isObject, member } from '../text/json.ts';
import { parseNumber } from '../text/numbers.ts';
import type { Layer, Shape } from './shapes.ts';

/** How many lists lie between a geometry's coordinates and its lines. */
const NESTING = new Map([
  ['LineString', 0],
  ['MultiLineString', 1],
  ['Polygon', 1],
  ['MultiPolygon', 2],
]);
const MAX_DEPTH = 20;

/** Attributes as text, less the empty ones. */
export function attributesOf(properties: unknown): Record<string, string> {
  const textOf = (value: unknown): string => {
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toLocaleDateString('sv');
    if (Array.isArray(value)) return value.filter((item) => typeof item !== 'object').join(', ');
    // KML marks a description that holds markup.
    const plain = isObject(value) ? value.value : value;
    return typeof plain === 'object' || plain === undefined || Number.isNaN(plain) ? '' : String(plain).trim();
  };
  const entries = Object.entries(isObject(properties) ? properties : {}).map(([key, value]) => [key, textOf(value)]);
  return Object.fromEntries(entries.filter(([, text]) => text !== ''));
}

export function geoJsonLayer(root: unknown, file: string): Layer {
  const layer: Layer = { shapes: [], skipped: 0, crs: crsOf(root) };
  let features = 0;
  const refuse = (reason: string): never => {
    throw new InputError(`${features ? `Feature ${features}: ` : ''}${reason}`, { file });
  };
  const listOf = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : refuse('A list is missing where GeoJSON needs one.');
  const pointOf = (point: unknown): Shape['points'][number] => {
    const [x, y] = listOf(point).map((value) => (typeof value === 'string' ? parseNumber(value) : value));
    return typeof x === 'number' && typeof y === 'number' ? [x, y] : refuse('A coordinate is not a number.');
  };
  const linesOf = (value: unknown, nesting: number): unknown[][] =>
    nesting ? listOf(value).flatMap((part) => linesOf(part, nesting - 1)) : [listOf(value)];

  const visit = (node: unknown, attributes: Record<string, string>, depth: number): void => {
    if (depth > MAX_DEPTH) refuse(`Collections are nested more than ${MAX_DEPTH} deep.`);
    const type = member(node, 'type');
    const nesting = typeof type === 'string' ? NESTING.get(type) : undefined;
    if (type === 'FeatureCollection' || type === 'GeometryCollection') {
      for (const child of listOf(member(node, type === 'FeatureCollection' ? 'features' : 'geometries')))
        visit(child, attributes, depth + 1);
    } else if (type === 'Feature') {
      features++;
      visit(member(node, 'geometry'), attributesOf(member(node, 'properties')), depth + 1);
    } else if (nesting !== undefined) {
      for (const line of linesOf(member(node, 'coordinates'), nesting))
        layer.shapes.push({ points: line.map(pointOf), attributes });
    } else if (type === 'Point' || type === 'MultiPoint' || (depth > 0 && !node)) layer.skipped++;
    else
      refuse(
        typeof type === 'string'
          ? `${quote(type)} is not a GeoJSON type.`
          : 'This JSON is not GeoJSON: it has no type.',
      );
  };
  visit(root, {}, 0);
  return layer;
}

/** The 2008 specification let a file name its coordinate system. */
function crsOf(root: unknown): string | undefined {
  const properties = member(member(root, 'crs'), 'properties');
  const name = member(properties, 'name') ?? member(properties, 'code');
  return typeof name === 'string' || typeof name === 'number' ? String(name) : undefined;
}

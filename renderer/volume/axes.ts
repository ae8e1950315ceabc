import { formatNumber } from '../../solver/base/number-text.ts';
import { AXES, type Axis, type Vec3 } from '../../solver/base/vector.ts';
import { ticks } from '../colour/range.ts';
import { axesAcross, centreOf, withEntry, type Block } from './block.ts';

export type Projection = (point: Vec3) => [number, number];

const TITLES = ['East (km)', 'North (km)', 'Depth (km)'];
const TICK_PX = 5;

/** The ends of a block's four edges along an axis. */
export function edgesAlong({ lower, upper }: Block, axis: Axis): [Vec3, Vec3][] {
  const [a, b] = axesAcross(axis);
  return [lower[a], upper[a]].flatMap((atA) =>
    [lower[b], upper[b]].map((atB): [Vec3, Vec3] => {
      const start = withEntry(withEntry(lower, a, atA), b, atB);
      return [start, withEntry(start, axis, upper[axis])];
    }),
  );
}

/** The edge on the block's outline that carries an axis's labels: the lowest on screen, or the leftmost if upright. */
function labelledEdge(block: Block, axis: Axis, toScreen: Projection): [Vec3, Vec3] {
  const edges = edgesAlong(block, axis).map((ends) => ({ ends, a: toScreen(ends[0]), b: toScreen(ends[1]) }));
  const [runX, runY] = [0, 1].map((side) => edges.reduce((sum, { a, b }) => sum + b[side] - a[side], 0));
  const sign = Math.sign(axis === 2 || Math.abs(runX) < 0.15 * Math.abs(runY) ? runY : runX);
  const outward = ({ a, b }: (typeof edges)[number]): number => sign * (runX * (a[1] + b[1]) - runY * (a[0] + b[0]));
  return edges.reduce((best, edge) => (outward(edge) > outward(best) ? edge : best)).ends;
}

/** Ticks, numbers and titles in km along the block's outline. Text is drawn flat, so that it stays sharp. */
export function drawAxes(context: CanvasRenderingContext2D, block: Block, toScreen: Projection): void {
  const centre = toScreen(centreOf(block));
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const axis of AXES) {
    const [start, end] = labelledEdge(block, axis, toScreen);
    const [a, b] = [toScreen(start), toScreen(end)];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    if (!(length > 30)) continue;
    const [alongX, alongY] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    const side = Math.sign(alongX * (a[1] - centre[1]) - alongY * (a[0] - centre[0]));
    const [outX, outY] = [-alongY * side, alongX * side];
    // An edge that points at the viewer is shorter on screen than the lines beside it suggest.
    if (axis === 2 && Math.abs(alongY) < 0.9) continue;

    const count = Math.min(10, length / (30 + 36 * Math.abs(alongX)) + 1);
    let reach = 0;
    for (const km of ticks([start[axis], end[axis]], count)) {
      const [x, y] = toScreen(withEntry(start, axis, km));
      const label = formatNumber(axis === 2 ? -km : km, 6);
      const halfSize = (Math.abs(outX) * context.measureText(label).width) / 2 + Math.abs(outY) * 6;
      context.beginPath();
      context.moveTo(x, y);
      context.lineTo(x + TICK_PX * outX, y + TICK_PX * outY);
      context.stroke();
      // Two axes meet at each corner, and their numbers would too.
      if (axis !== 2 && [a, b].some(([endX, endY]) => Math.hypot(x - endX, y - endY) < 10)) continue;
      const offset = TICK_PX + 4 + halfSize;
      context.fillText(label, x + offset * outX, y + offset * outY);
      reach = Math.max(reach, offset + halfSize);
    }

    context.save();
    context.translate((a[0] + b[0]) / 2 + (reach + 16) * outX, (a[1] + b[1]) / 2 + (reach + 16) * outY);
    context.rotate(
      Math.abs(alongX) < 0.3 ? Math.atan2(-Math.abs(alongY), -alongX * Math.sign(alongY)) : Math.atan(alongY / alongX),
    );
    context.fillText(TITLES[axis], 0, 0);
    context.restore();
  }
}

/** Marks that stay legible over any colour: the theme's text colour on a halo of its surface colour. */
import { themeValue } from '../state/theme.ts';

export type Pixel = readonly [x: number, y: number];

export function strokeWithHalo(context: CanvasRenderingContext2D, path: Path2D, colour: string, width = 1.25): void {
  context.save();
  context.lineJoin = context.lineCap = 'round';
  context.globalAlpha = 0.55;
  context.strokeStyle = themeValue('surface');
  context.lineWidth = width + 1.75;
  context.stroke(path);
  context.globalAlpha = 1;
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(path);
  context.restore();
}

export function drawLabel(
  context: CanvasRenderingContext2D,
  text: string,
  [x, y]: Pixel,
  align: CanvasTextAlign = 'left',
): void {
  context.save();
  context.font = `11px ${themeValue('font')}`;
  context.textAlign = align;
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = 3;
  context.strokeStyle = themeValue('surface');
  context.strokeText(text, x, y);
  context.fillStyle = themeValue('text');
  context.fillText(text, x, y);
  context.restore();
}

export function addArrow(path: Path2D, [x, y]: Pixel, [dx, dy]: Pixel): void {
  const head = Math.min(6, 0.45 * Math.hypot(dx, dy));
  const angle = Math.atan2(dy, dx);
  path.moveTo(x, y);
  path.lineTo(x + dx, y + dy);
  for (const turn of [-0.45, 0.45]) {
    path.moveTo(x + dx - head * Math.cos(angle + turn), y + dy - head * Math.sin(angle + turn));
    path.lineTo(x + dx, y + dy);
  }
}

export function pathThrough(pixels: readonly Pixel[]): Path2D {
  const path = new Path2D();
  for (const [x, y] of pixels) path.lineTo(x, y);
  return path;
}

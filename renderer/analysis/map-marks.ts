/** Profile lines, the strikes of optimal planes, and the key that says what a map was made with. */
import { signal } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import { RADIANS } from '../../solver/base/angles.ts';
import type { Place } from '../../solver/base/extent.ts';
import { needOf, type FieldSpec } from '../../solver/base/fields.ts';
import { formatLength } from '../../solver/base/number-text.ts';
import { host } from '../host/index.ts';
import { drawnField, viewGrid } from '../map/field-data.ts';
import { coarsen, placeAt } from '../map/grid.ts';
import { project } from '../map/handle.ts';
import { addArrow, drawLabel, pathThrough, strokeWithHalo } from '../map/ink.ts';
import { display, PART_NAMES, PARTS } from '../state/analysis-display.ts';
import { liveAnswer } from '../state/live-answer.ts';
import { settingsOf } from '../state/offered-fields.ts';
import { study } from '../state/study.ts';
import { themeValue } from '../state/theme.ts';
import { depthKm, shownField, tab } from '../state/view.ts';
import { addCross, KEY_PX, partColour } from './observation-layers.ts';
import { arrowKeyM, stations, vertical } from './observations.ts';

/** The place of the row or the distance that the pointer is on, under the map. */
export const pointedPlace = signal<Place>();

export const profileLetter = (index: number): string => String.fromCharCode(65 + (index % 26));

export function paintProfiles(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  const { drawer } = display.value;
  study.value.profiles.forEach(({ from, to }, index) => {
    const ends = [project(view, from), project(view, to)];
    const path = pathThrough(ends);
    for (const [x, y] of ends) path.rect(x - 2, y - 2, 4, 4);
    const isOpen = drawer?.kind === 'profile' && drawer.index === index;
    strokeWithHalo(context, path, themeValue(isOpen ? 'accent' : 'muted'), 2);
    ends.forEach(([x, y], end) => {
      const outward = Math.atan2(y - ends[1 - end][1], x - ends[1 - end][0]);
      const label = profileLetter(index) + (end ? '′' : '');
      drawLabel(context, label, [x + 13 * Math.cos(outward), y + 13 * Math.sin(outward)], 'center');
    });
  });
  if (!pointedPlace.value || !drawer) return;
  const ring = new Path2D();
  ring.arc(...project(view, pointedPlace.value), 8, 0, 2 * Math.PI);
  strokeWithHalo(context, ring, themeValue('accent'), 2.5);
}

const STRIKE_SPACING_PX = 36;

const strikes = liveAnswer(
  () =>
    needOf(shownField.value.name) === 'regionalStress' &&
    tab.value === 'map' &&
    viewGrid.value && {
      ...coarsen(viewGrid.value, STRIKE_SPACING_PX),
      fields: [{ ...shownField.value, name: 'optimal_strike', compare: undefined } satisfies FieldSpec],
      depthKm: depthKm.value,
    },
  async (grid) => ({ grid, degrees: (await host.request('raster', grid)).values[0] }),
);

export function paintStrikes(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  if (!strikes.answer.value) return;
  const { grid, degrees } = strikes.answer.value;
  const path = new Path2D();
  degrees.forEach((strikeDeg, i) => {
    const [x, y] = project(view, placeAt(grid, (i % grid.width) + 0.5, Math.floor(i / grid.width) + 0.5));
    const [right, up] = [Math.sin, Math.cos].map((part) => 8 * part(strikeDeg * RADIANS));
    path.moveTo(x - right, y + up);
    path.lineTo(x + right, y - up);
  });
  strokeWithHalo(context, path, themeValue('muted'), 1);
}

interface KeyLine {
  text: string;
  mark?: { colour: string; add: (path: Path2D, x: number, y: number) => void };
}

function keyLines(): KeyLine[] {
  const settings = drawnField.value && settingsOf(drawnField.value.spec);
  const lines: KeyLine[] = settings ? [{ text: settings }] : [];
  if (!stations.value.length) return lines;
  for (const part of PARTS.filter((each) => display.value.arrows.includes(each))) {
    lines.push({
      text: `${PART_NAMES[part]}, ${formatLength(arrowKeyM.value)}${vertical.value ? ' up' : ''}`,
      mark: { colour: partColour(part), add: (path, x, y) => addArrow(path, [x, y], [KEY_PX, 0]) },
    });
  }
  if (stations.value.some(({ suspect }) => suspect)) {
    const add = (path: Path2D, x: number, y: number): void => addCross(path, [x + KEY_PX / 2, y]);
    lines.push({ text: 'Suspect row', mark: { colour: themeValue('error'), add } });
  }
  return lines;
}

/** On the map's own canvas, so that it goes into the picture. */
export function paintKey(context: CanvasRenderingContext2D): void {
  const lines = keyLines();
  if (!lines.length) return;
  const [left, top, lineHeight, padding] = [56, 10, 17, 8];
  const indent = ({ mark }: KeyLine): number => (mark ? KEY_PX + 8 : 0);
  context.save();
  context.font = `11px ${themeValue('font')}`;
  const width = Math.max(...lines.map((line) => indent(line) + context.measureText(line.text).width));
  context.fillStyle = themeValue('surface');
  context.strokeStyle = themeValue('line');
  context.beginPath();
  context.roundRect(left, top, width + 2 * padding, lines.length * lineHeight + padding, 6);
  context.fill();
  context.stroke();
  context.restore();
  lines.forEach((line, index) => {
    const [x, y] = [left + padding, top + padding / 2 + (index + 0.5) * lineHeight];
    drawLabel(context, line.text, [x + indent(line), y]);
    if (!line.mark) return;
    const path = new Path2D();
    line.mark.add(path, x, y);
    strokeWithHalo(context, path, line.mark.colour, 1.5);
  });
}

import type { JSX } from 'preact';
import { formatNumber } from '../../solver/base/number-text.ts';
import { ticks } from './range.ts';
import { cssColour, type ColourScale } from './scales.ts';

export interface LegendSpec {
  title: string;
  unit: string;
  scale: ColourScale;
  /** The least and greatest values drawn. Where they pass the scale, its end is marked ≤ or ≥. */
  extremes?: readonly [number, number];
}

export const legendTitle = ({ title, unit }: LegendSpec): string => (unit ? `${title} (${unit})` : title);

/** Colours at equal steps along the bar. */
export function legendColours({ scale }: LegendSpec): string[] {
  return Array.from({ length: 33 }, (_, i) => cssColour(scale, scale.min + (i / 32) * (scale.max - scale.min)));
}

/** Both ends, and round values between them where there is room. `at` runs from 0 to 1. */
export function legendLabels({ scale: { min, max }, extremes }: LegendSpec): { at: number; text: string }[] {
  const first = `${extremes && extremes[0] < min ? '≤ ' : ''}${formatNumber(min, 4)}`;
  const last = `${extremes && extremes[1] > max ? '≥ ' : ''}${formatNumber(max, 4)}`;
  const room = 0.04 + 0.036 * Math.max(first.length, last.length);
  const between = ticks([min, max], room > 0.26 ? 3 : 6)
    .map((value) => ({ at: (value - min) / (max - min), text: formatNumber(value, 4) }))
    .filter(({ at }) => at > room && at < 1 - room);
  return [{ at: 0, text: first }, ...between, { at: 1, text: last }];
}

/** How much of a label lies to the left of its place: those at the ends stay within the bar. */
export const labelShift = (at: number): number => (at === 0 || at === 1 ? at : 0.5);

export function Legend(spec: LegendSpec): JSX.Element {
  return (
    <figure class="legend" aria-label={legendTitle(spec)} data-min={spec.scale.min} data-max={spec.scale.max}>
      <figcaption>{legendTitle(spec)}</figcaption>
      <div class="legend-bar" style={{ background: `linear-gradient(to right, ${legendColours(spec).join(',')})` }} />
      <div class="legend-ticks">
        {legendLabels(spec).map(({ at, text }) => (
          <span key={at} style={{ left: `${100 * at}%`, transform: `translateX(${-100 * labelShift(at)}%)` }}>
            {text}
          </span>
        ))}
      </div>
    </figure>
  );
}

import 'uplot/dist/uPlot.min.css';
import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { formatNumber } from '../../solver/base/number-text.ts';
import { themeValue } from '../state/theme.ts';

export interface PlotSpec {
  options: Omit<uPlot.Options, 'width' | 'height'>;
  data: uPlot.AlignedData;
}

/** The two axes in the theme's colours. */
export function axes(xLabel: string, yLabel: string, grid = true): uPlot.Axis[] {
  const font = `11px ${themeValue('font')}`;
  const shared = (label: string, size: number, space: number): uPlot.Axis => ({
    label,
    size,
    space,
    font,
    labelFont: font,
    labelSize: 16,
    gap: 2,
    stroke: themeValue('muted'),
    grid: { show: grid, stroke: themeValue('line'), width: 1 },
    ticks: { stroke: themeValue('line-strong'), width: 1, size: 4 },
    values: (_, splits) => splits.map((value) => formatNumber(value, 6)),
  });
  return [shared(xLabel, 20, 55), shared(yLabel, 42, 28)];
}

/** Fills its place, and is drawn anew when a signal that `spec` reads changes. `spec` must be the same at each render. */
export function Plot({ label, spec }: { label: string; spec: () => PlotSpec | undefined }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current!;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    let plot: uPlot | undefined;
    const stop = effect(() => {
      const made = spec();
      plot =
        made &&
        new uPlot({ ...size(), legend: { show: false }, padding: [8, 14, 0, 0], ...made.options }, made.data, element);
      return () => plot?.destroy();
    });
    const resizes = new ResizeObserver(() => plot?.setSize(size()));
    resizes.observe(element);
    return () => {
      resizes.disconnect();
      stop();
    };
  }, [spec]);
  return <div class="plot" ref={holder} role="img" aria-label={label} />;
}

/** Lets `draw` paint within the axes, in the canvas's own pixels. */
export const drawHook = (
  draw: (plot: uPlot, at: (x: number, y: number) => [number, number]) => void,
): uPlot.Hooks.Arrays => ({
  draw: [
    (plot) => {
      const { ctx, bbox } = plot;
      ctx.save();
      ctx.beginPath();
      ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
      ctx.clip();
      draw(plot, (x, y) => [plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true)]);
      ctx.restore();
    },
  ],
});

/** A colour beside a name, for a plot's key. */
export function Swatch({
  colour,
  dashed,
  children,
}: {
  colour: string;
  dashed?: boolean;
  children: string;
}): JSX.Element {
  return (
    <span class="swatch">
      <i style={{ borderTop: `2px ${dashed ? 'dashed' : 'solid'} ${colour}` }} />
      {children}
    </span>
  );
}

/** One data set row by row, and its modelled values against the observed ones. */
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { formatLat, formatLon } from '../../solver/base/number-text.ts';
import { pathThrough } from '../map/ink.ts';
import { display, PART_NAMES, PARTS } from '../state/analysis-display.ts';
import { themeValue } from '../state/theme.ts';
import { pointedPlace } from './map-marks.ts';
import { comparisonAt, valuesM, type ComparedRow } from './observations.ts';
import { CloseDrawer, DrawerHead, ExportButton, Table } from './parts.tsx';
import { axes, drawHook, Plot, Swatch, type PlotSpec } from './plot.tsx';

const opened = computed(() => comparisonAt(display.value.drawer?.index ?? 0));

/** Those that at least one row measures. */
const components = computed(() => {
  const { kind, rows = [] } = opened.value?.model ?? {};
  return (kind === 'los' ? ['Line of sight'] : ['East', 'North', 'Up'])
    .map((name, axis) => ({ name, axis, colour: themeValue(`series-${axis + 1}`) }))
    .filter(({ axis }) => rows.some((row) => Number.isFinite(valuesM(row, 'observed')[axis])));
});

function scatter(): PlotSpec | undefined {
  const rows: ComparedRow[] | undefined = opened.value?.model.rows.filter(({ used }) => used);
  if (!rows?.length) return undefined;
  const clouds = components.value.map(({ axis, colour }) => ({
    colour,
    pairs: rows
      .map((row) => [valuesM(row, 'observed')[axis], valuesM(row, 'modelled')[axis]])
      .filter(([observed, modelled]) => Number.isFinite(observed + modelled)),
  }));
  const all = Float64Array.from(clouds.flatMap(({ pairs }) => pairs.flat())).sort();
  const margin = 0.05 * (all[all.length - 1] - all[0]) || 0.01;
  const range: [number, number] = [(all[0] ?? 0) - margin, (all.at(-1) ?? 0) + margin];
  const equality = themeValue('line-strong');
  return {
    data: [range, range],
    options: {
      scales: { x: { time: false, range }, y: { range } },
      axes: axes('Observed (m)', 'Modelled (m)'),
      series: [{}, { points: { show: false } }],
      cursor: { show: false },
      hooks: drawHook(({ ctx }, at) => {
        ctx.strokeStyle = equality;
        ctx.stroke(pathThrough(range.map((value) => at(value, value))));
        const size = devicePixelRatio * (rows.length > 1000 ? 2 : 4);
        for (const { colour, pairs } of clouds) {
          ctx.fillStyle = colour;
          for (const [x, y] of pairs.map(([observed, modelled]) => at(observed, modelled))) {
            ctx.fillRect(x - size / 2, y - size / 2, size, size);
          }
        }
      }),
    },
  };
}

/** Suspect rows first, and then the worst fitted. */
const sortedRows = computed((): ComparedRow[] =>
  (opened.value?.model.rows ?? [])
    .map((row) => ({ row, missM: Math.hypot(...valuesM(row, 'residual').map((value) => value || 0)) }))
    .sort((a, b) => Number(!!b.row.suspect) - Number(!!a.row.suspect) || b.missM - a.missM)
    .map(({ row }) => row),
);

function SuspectMark({ row }: { row: ComparedRow }): JSX.Element | null {
  return row.suspect ? <span class="suspect">{row.used ? row.suspect : `Not used: ${row.suspect}`}</span> : null;
}

export function ObservationDrawer(): JSX.Element {
  const { index = 0, name = 'Observations', model } = opened.value ?? {};
  const millimetres = (metres: number): string =>
    Number.isFinite(metres) ? (1000 * metres).toFixed(1).replace('-', '−') : '–';
  const numbers = PARTS.flatMap((part) =>
    components.value.map(({ name: component, axis }) => {
      const title = model?.kind === 'los' ? PART_NAMES[part] : `${PART_NAMES[part].slice(0, 3)}. ${component[0]}`;
      return [title, (row: ComparedRow) => millimetres(valuesM(row, part)[axis])] as const;
    }),
  );
  return (
    <>
      <div class="stack drawer-pane wide">
        <DrawerHead title={name}>
          <span class="hint grow ellipsis">
            {model ? 'In mm. Suspect rows first, then the worst fitted.' : 'Solve to compare.'}
          </span>
          <ExportButton label="CSV" name={`observations-${index + 1}.csv`} settings={{ kind: 'observations', index }} />
        </DrawerHead>
        <Table
          label="Observations"
          rows={sortedRows.value}
          onPoint={(row) => (pointedPlace.value = row && [row.lon, row.lat])}
          columns={[
            ['Site', (row) => row.name || `${formatLon(row.lon, 3)} ${formatLat(row.lat, 3)}`],
            ['Line', (row) => row.line],
            ...numbers,
            ['Note', (row) => <SuspectMark row={row} />],
          ]}
        />
      </div>
      <div class="stack drawer-pane">
        <div class="row drawer-head">
          <div class="row grow plot-key">
            {components.value.map(({ name: component, colour }) => (
              <Swatch key={component} colour={colour}>
                {component}
              </Swatch>
            ))}
          </div>
          <CloseDrawer />
        </div>
        <Plot label="Modelled against observed" spec={scatter} />
      </div>
    </>
  );
}

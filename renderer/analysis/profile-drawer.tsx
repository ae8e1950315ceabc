import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { clamp } from '../../solver/base/extent.ts';
import type uPlot from 'uplot';
import { formatLength, formatNumber } from '../../solver/base/number-text.ts';
import { Legend } from '../colour/legend.tsx';
import { RangeFields } from '../colour/range-fields.tsx';
import { paint } from '../colour/scales.ts';
import { pathThrough } from '../map/ink.ts';
import { display, setDisplay } from '../state/analysis-display.ts';
import { offeredFields } from '../state/offered-fields.ts';
import { ensureSolved, hasSolution } from '../state/solve.ts';
import { editStudy } from '../state/study.ts';
import { themeValue } from '../state/theme.ts';
import { ErrorNote } from '../state/view-error.tsx';
import { bound, Button, Segmented, Select } from '../ui/controls.tsx';
import { Note } from '../ui/layout.tsx';
import { Popover } from '../ui/popover.tsx';
import { pointedPlace, profileLetter } from './map-marks.ts';
import { CloseDrawer, DrawerHead, ExportButton } from './parts.tsx';
import { axes, drawHook, Plot, Swatch, type PlotSpec } from './plot.tsx';
import * as sampled from './profile-samples.ts';
import { profileName } from './profile-section.tsx';

/** What the pointer is on: a distance along the line, and in the section a depth. */
const pointed = signal<{ share: number; depthShare?: number }>();

const openIndex = (): number => display.peek().drawer?.index ?? 0;
const distanceLabel = (): string => `Distance from ${profileLetter(openIndex())} (km)`;
const nearest = (share: number, count: number): number => Math.round(clamp(share, 0, 1) * (count - 1));

function followPointer(plot: uPlot, lengthKm: number, bottomKm?: number): void {
  const { left = -1, top = -1 } = plot.cursor;
  const share = plot.posToVal(left, 'x') / lengthKm;
  const places = sampled.profile.answer.peek()?.samples.places;
  pointed.value = left < 0 ? undefined : { share, depthShare: bottomKm && plot.posToVal(top, 'y') / bottomKm };
  pointedPlace.value = left < 0 ? undefined : places?.[nearest(share, places.length)];
}

function profilePlot(): PlotSpec | undefined {
  const distanceKm = sampled.profile.answer.value?.samples.distanceKm;
  if (!distanceKm) return undefined;
  const curves = sampled.curves.value;
  return {
    data: [
      distanceKm,
      ...curves.map(({ metres }) => Array.from(metres, (value) => (Number.isNaN(value) ? null : value))),
    ],
    options: {
      scales: { x: { time: false } },
      axes: axes(distanceLabel(), 'Displacement (m)'),
      series: [
        {},
        ...curves.map(({ colour, dashed }) => ({
          stroke: colour,
          width: dashed ? 1 : 1.75,
          dash: dashed ? [4, 3] : [],
        })),
      ],
      cursor: { y: false },
      hooks: { setCursor: [(plot) => followPointer(plot, distanceKm[distanceKm.length - 1])] },
    },
  };
}

function sectionPlot(): PlotSpec | undefined {
  const [section, legend] = [sampled.section.answer.value, sampled.sectionLegend.value];
  if (!section || !legend) return undefined;
  const { maxDepthKm, size, samples } = section;
  const image = new OffscreenCanvas(...size);
  image.getContext('2d')!.putImageData(new ImageData(paint(legend.scale, samples.values[0]), ...size), 0, 0);
  const [ink, halo] = [themeValue('text'), themeValue('surface')];
  return {
    data: [
      [0, samples.lengthKm],
      [0, maxDepthKm],
    ],
    options: {
      scales: { x: { time: false }, y: { range: [0, maxDepthKm], dir: -1 } },
      axes: axes(distanceLabel(), 'Depth (km)', false),
      series: [{}, { points: { show: false } }],
      cursor: { points: { show: false } },
      hooks: {
        setCursor: [(plot) => followPointer(plot, samples.lengthKm, maxDepthKm)],
        ...drawHook(({ ctx }, at) => {
          const [[left, top], [right, bottom]] = [at(0, 0), at(samples.lengthKm, maxDepthKm)];
          ctx.drawImage(image, left, top, right - left, bottom - top);
          const cuts = new Path2D();
          for (const { from, to } of samples.cuts) cuts.addPath(pathThrough([at(...from), at(...to)]));
          Object.assign(ctx, { strokeStyle: halo, lineWidth: 2.5 * devicePixelRatio }).stroke(cuts);
          Object.assign(ctx, { strokeStyle: ink, lineWidth: 1.25 * devicePixelRatio }).stroke(cuts);
        }),
      },
    },
  };
}

function ProfileKey(): JSX.Element {
  const curves = sampled.curves.value;
  const at = pointed.value && curves.length ? nearest(pointed.value.share, curves[0].metres.length) : undefined;
  return (
    <div class="row wrap plot-key drawer-foot" role="group" aria-label="Profile values">
      {at !== undefined && <span>{formatNumber(sampled.profile.answer.value!.samples.distanceKm[at], 4)} km</span>}
      {curves
        .filter(({ dashed }) => !dashed)
        .map(({ name, colour, metres }) => (
          <Swatch key={name} colour={colour}>
            {at === undefined ? name : `${name} ${formatLength(metres[at])}`}
          </Swatch>
        ))}
      {at === undefined && curves.some(({ dashed }) => dashed) && (
        <Swatch colour={themeValue('muted')} dashed>
          Half-space
        </Swatch>
      )}
      {at === undefined && <ErrorNote of={sampled.profileError} />}
    </div>
  );
}

function SectionNote(): JSX.Element | null {
  const section = sampled.section.answer.value;
  if (!section) return null;
  const { share, depthShare } = pointed.value ?? {};
  if (share !== undefined && depthShare !== undefined) {
    const [columns, rows] = section.size;
    const value = section.samples.values[0][nearest(depthShare, rows) * columns + nearest(share, columns)];
    const reading = `${formatNumber(value)} ${sampled.sectionLegend.value?.unit}`;
    return (
      <output aria-label="Section value">{`${reading} at ${formatNumber(depthShare * section.maxDepthKm)} km depth`}</output>
    );
  }
  const refine = (): void => {
    editStudy('refine a section', (draft) => (draft.profiles[openIndex()].maxDepthKm = section.maxDepthKm));
    void ensureSolved();
  };
  return <ErrorNote of={sampled.sectionError} remedy={{ label: 'Refine this section', run: refine }} />;
}

const AXES_CHOICES = [
  { value: 'compass', label: 'East, north' },
  { value: 'line', label: 'Along, across' },
] as const;

export function ProfileDrawer(): JSX.Element | null {
  const line = sampled.openLine.value;
  if (!line) return null;
  const { sectionRange } = display.value;
  const [field, legend] = [sampled.sectionField.value, sampled.sectionLegend.value];
  const letter = profileLetter(openIndex());
  const problem = sampled.profile.error.value ?? sampled.section.error.value;
  const section = {
    kind: 'section' as const,
    fields: [field],
    line: { ...line, maxDepthKm: sampled.sectionDepthKm.value },
  };
  return (
    <>
      <div class="stack drawer-pane">
        <DrawerHead title={profileName(line, openIndex())}>
          <Segmented label="Components" options={AXES_CHOICES} {...bound(display.value, setDisplay)('profileAxes')} />
          <span class="grow" />
          <ExportButton
            label="CSV"
            name={`profile-${letter}.csv`}
            settings={{ kind: 'profile', line, fields: sampled.profileFields.value }}
          />
        </DrawerHead>
        {problem && <Note kind="error">{problem}</Note>}
        {!hasSolution.value && <Note>The profile appears once the study is solved.</Note>}
        <Plot label="Displacement profile" spec={profilePlot} />
        <ProfileKey />
      </div>
      <div class="stack drawer-pane section-pane">
        <div class="row drawer-head">
          <div class="grow">
            <Select
              bare
              label="Field in the section"
              options={offeredFields.value}
              value={field.name}
              onChange={(sectionField) => setDisplay({ sectionField, sectionRange: undefined })}
            />
          </div>
          <Popover label="Colours" icon="sliders">
            {legend && <RangeFields legend={legend} onChange={(range) => setDisplay({ sectionRange: range })} />}
            <Button pressed={!sectionRange} onClick={() => setDisplay({ sectionRange: undefined })}>
              Automatic
            </Button>
          </Popover>
          <ExportButton label="CSV" name={`section-${letter}.csv`} settings={section} />
          <ExportButton label="TIFF" name={`section-${letter}.tif`} settings={section} />
          <CloseDrawer />
        </div>
        <Plot label="Cross-section" spec={sectionPlot} />
        <div class="row spread drawer-foot">
          {legend && <Legend {...legend} />}
          <SectionNote />
        </div>
      </div>
    </>
  );
}

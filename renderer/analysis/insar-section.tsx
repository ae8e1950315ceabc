import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { RADIANS, wrapAzimuth } from '../../solver/base/angles.ts';
import { lookVector, satelliteWavelengthsM, type Look } from '../../solver/base/field-settings.ts';
import { needOf } from '../../solver/base/fields.ts';
import { formatLength, rounded, roundedTo } from '../../solver/base/number-text.ts';
import type { Study } from '../../solver/study/study.ts';
import { openExportDialog } from '../dialogs/export-dialog.tsx';
import { hasSource } from '../state/model.ts';
import { notify } from '../state/notices.ts';
import { hasSolution } from '../state/solve.ts';
import { editStudy, study } from '../state/study.ts';
import { shownField } from '../state/view.ts';
import { bound, Button, IconButton, NumberField, Select } from '../ui/controls.tsx';
import { Section } from '../ui/layout.tsx';
import { mapField } from './parts.tsx';

type Insar = NonNullable<Study['insar']>;

/** Typical of a polar orbit at middle latitudes. */
const PASSES = {
  ascending: { headingDeg: 348, incidenceDeg: 39 },
  descending: { headingDeg: 192, incidenceDeg: 39 },
} satisfies Record<string, Look>;

const GEOMETRIES = [
  { value: 'ascending', label: 'A typical ascending pass' },
  { value: 'descending', label: 'A typical descending pass' },
  { value: 'angles', label: 'Heading and incidence' },
  { value: 'vector', label: 'A vector to the satellite' },
] as const;
type Geometry = (typeof GEOMETRIES)[number]['value'];

const SIDES = [
  { value: 'right', label: 'Right' },
  { value: 'left', label: 'Left' },
] as const;

const insar = computed((): Insar => study.value.insar ?? { look: PASSES.descending });
const set = (change: Partial<Insar>): void =>
  editStudy('change the radar', (draft) => (draft.insar = { ...insar.value, ...change }));

function geometryOf(look: Look): Geometry {
  if ('east' in look) return 'vector';
  const isPass = ([, pass]: [string, typeof look]): boolean =>
    pass.headingDeg === look.headingDeg && pass.incidenceDeg === look.incidenceDeg;
  return (Object.entries(PASSES).find(isPass)?.[0] as Geometry | undefined) ?? 'angles';
}

/** The same direction to the satellite: as a vector for angles, and as angles for a vector. */
function inOtherForm(look: Look): Look {
  if ('east' in look) {
    const degrees = (y: number, x: number, turn = 0): number =>
      roundedTo(wrapAzimuth(Math.atan2(y, x) / RADIANS + turn), 2);
    return {
      headingDeg: degrees(look.east, look.north, 90),
      incidenceDeg: degrees(Math.hypot(look.east, look.north), look.up),
    };
  }
  const [east, north, up] = lookVector(look).map((part) => roundedTo(part, 4));
  return { east, north, up };
}

function chooseGeometry(to: Geometry): void {
  const { look } = insar.value;
  if (to !== 'vector' && to !== 'angles')
    set({ look: { ...PASSES[to], side: 'east' in look ? undefined : look.side } });
  else if ((to === 'vector') !== 'east' in look) set({ look: inOtherForm(look) });
}

function LookFields({ look }: { look: Look }): JSX.Element {
  if ('east' in look) {
    const part = bound(look, (changes) => {
      const next = { ...look, ...changes };
      if (next.east || next.north || next.up) set({ look: next });
      else notify('The vector to the satellite needs a length.', 'warning');
    });
    return (
      <div class="columns" role="group" aria-label="Vector to the satellite">
        <NumberField label="East" {...part('east')} />
        <NumberField label="North" {...part('north')} />
        <NumberField label="Up" min={0} {...part('up')} />
      </div>
    );
  }
  const field = bound(look, (changes) => set({ look: { ...look, ...changes } }));
  return (
    <div class="columns">
      <NumberField label="Heading" unit="°" {...field('headingDeg')} />
      <NumberField label="Incidence" unit="°" min={0} max={90} {...field('incidenceDeg')} />
      <Select label="Looks" options={SIDES} {...field('side')} value={look.side ?? 'right'} />
    </div>
  );
}

const satelliteName = (key: string): string => (key.startsWith('sentinel') ? `S${key.slice(1)}` : key.toUpperCase());

export function InsarSection(): JSX.Element {
  const { look, wavelengthM = satelliteWavelengthsM['sentinel-1'] } = insar.value;
  const satellites = Object.keys(satelliteWavelengthsM);
  const show = (name: 'los' | 'fringes'): JSX.Element => (
    <Button
      disabled={!hasSource.value}
      pressed={shownField.value.name === name}
      onClick={() => {
        set({});
        mapField({ name, compare: shownField.value.compare });
      }}
    >
      {name === 'los' ? 'Line of sight' : 'Fringes'}
    </Button>
  );
  return (
    <Section title="InSAR" folded>
      <Select label="Geometry" options={GEOMETRIES} value={geometryOf(look)} onChange={chooseGeometry} />
      <LookFields look={look} />
      <div class="columns">
        <Select
          label="Satellite"
          placeholder="Another"
          options={satellites.map((key) => ({ value: key, label: satelliteName(key) }))}
          value={satellites.find((key) => satelliteWavelengthsM[key] === wavelengthM)}
          onChange={(key) => set({ wavelengthM: satelliteWavelengthsM[key] })}
        />
        <NumberField
          label="Wavelength"
          unit="cm"
          above={0}
          value={wavelengthM && rounded(100 * wavelengthM, 5)}
          onChange={(cm) => set({ wavelengthM: cm / 100 })}
        />
      </div>
      <div class="row">
        <div class="columns grow">
          {show('los')}
          {show('fringes')}
        </div>
        <IconButton
          icon="export"
          label="Export…"
          disabled={needOf(shownField.value.name) !== 'look' || !hasSolution.value}
          onClick={() => openExportDialog('geotiff')}
        />
      </div>
      <p class="hint">Positive is toward the satellite. One fringe is {formatLength(wavelengthM / 2)}.</p>
    </Section>
  );
}

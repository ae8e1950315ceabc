import type { JSX } from 'preact';
import { formatNumber } from '../../solver/base/number-text.ts';
import type { Study } from '../../solver/study/study.ts';
import { editStudy, study } from '../state/study.ts';
import { bound, IconButton, OptionalNumber, Segmented, Select } from '../ui/controls.tsx';
import { Section } from '../ui/layout.tsx';

const QUALITIES = [
  { value: 'preview', label: 'Preview', about: 'A first look, in seconds.' },
  { value: 'standard', label: 'Standard', about: 'For figures, and for comparing with data.' },
  { value: 'precise', label: 'Precise', about: 'The finest mesh: several times the time and memory.' },
] as const;

const JUMPS = [
  { value: 'averaged', label: 'Averaged: second order' },
  { value: 'crossing', label: 'Crossing: first order, as in the paper' },
] as const;

const set = (changes: Partial<Study['accuracy']>): void =>
  editStudy('change accuracy', (draft) => Object.assign(draft.accuracy, changes));

export function AccuracySection(): JSX.Element {
  const { accuracy, stressDepthsKm } = study.value;
  const { quality, refineThresholdM, maxLevel, jumps = 'averaged' } = accuracy;
  const changed = refineThresholdM !== undefined || maxLevel !== undefined || jumps !== 'averaged';
  const field = bound(accuracy, set);
  return (
    <Section title="Accuracy">
      <Segmented label="Accuracy" options={QUALITIES} {...field('quality')} />
      <p class="hint">{QUALITIES.find(({ value }) => value === quality)?.about}</p>
      <details class="advanced">
        <summary class="hint">Mesh settings{changed && ': changed'}</summary>
        <div class="stack">
          <div class="columns">
            <OptionalNumber label="Refine threshold" unit="m" above={0} {...field('refineThresholdM')} />
            <OptionalNumber label="Finest level" whole min={0} {...field('maxLevel')} />
          </div>
          <Select
            label="Fault edges"
            options={JUMPS}
            value={jumps}
            onChange={(to) => set({ jumps: to === 'averaged' ? undefined : to })}
          />
        </div>
      </details>
      {stressDepthsKm.map((km, index) => (
        <div key={index} class="row item-head">
          <span class="hint grow">Refine for stress at {formatNumber(km)} km</span>
          <IconButton
            icon="close"
            label={`Stop refining at ${km} km`}
            onClick={() => editStudy('remove stress depth', (draft) => draft.stressDepthsKm.splice(index, 1))}
          />
        </div>
      ))}
    </Section>
  );
}

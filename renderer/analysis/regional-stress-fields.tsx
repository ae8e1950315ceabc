import type { JSX } from 'preact';
import type { PrincipalStress, RegionalStress } from '../../solver/base/field-settings.ts';
import { editStudy } from '../state/study.ts';
import { bound, NumberField, Select } from '../ui/controls.tsx';

const PLANES = [
  { value: 'any', label: 'Faults of any kind' },
  { value: 'strike-slip', label: 'Vertical strike-slip faults' },
  { value: 'thrust', label: 'Thrust faults' },
  { value: 'normal', label: 'Normal faults' },
] as const;

/** The horizontal axis at right angles to the first, and then the one at right angles to both of those. */
function nextAxis([{ azimuthDeg, plungeDeg }, second]: PrincipalStress[]): PrincipalStress {
  const [turnDeg, plunge] = second ? [plungeDeg < 0 ? 0 : 180, 90 - Math.abs(plungeDeg)] : [90, 0];
  return { azimuthDeg: (azimuthDeg + turnDeg) % 360, plungeDeg: plunge, stressMPa: 0 };
}

export function RegionalStressFields({ value }: { value: RegionalStress }): JSX.Element {
  const { axes, planes = 'any' } = value;
  const set = (change: Partial<RegionalStress>): void =>
    editStudy('change the regional stress', (draft) => (draft.coulomb.regionalStress = { ...value, ...change }));
  return (
    <>
      <Select label="Best oriented among" options={PLANES} value={planes} onChange={(to) => set({ planes: to })} />
      <p class="hint">The principal axes of the regional stress, in degrees. Compression is negative.</p>
      {axes.map((axis, index) => {
        const field = bound({ gradientMPaPerKm: 0, ...axis }, (changes) =>
          set({ axes: axes.with(index, { ...axis, ...changes }) }),
        );
        return (
          <div key={index} class="columns" role="group" aria-label={`Axis ${index + 1}`}>
            <NumberField label="Azimuth" {...field('azimuthDeg')} />
            <NumberField label="Plunge" min={-90} max={90} {...field('plungeDeg')} />
            <NumberField label="MPa" {...field('stressMPa')} />
            <NumberField label="MPa/km" {...field('gradientMPaPerKm')} />
          </div>
        );
      })}
      <div class="row spread">
        {axes.length < 3 && (
          <button class="link" onClick={() => set({ axes: [...axes, nextAxis(axes)] })}>
            Add an axis
          </button>
        )}
        {axes.length > 1 && (
          <button class="link" onClick={() => set({ axes: axes.slice(0, -1) })}>
            Remove the last axis
          </button>
        )}
      </div>
    </>
  );
}

import { computed, effect } from '@preact/signals';
import { basisOf, describeField, fieldNames, isLength, needOf } from '../../solver/base/fields.ts';
import type { Basis, FieldName, FieldSpec } from '../../solver/base/fields.ts';
import { formatNumber } from '../../solver/base/number-text.ts';
import type { Choice } from '../ui/controls.tsx';
import { display } from './analysis-display.ts';
import { result } from './solve.ts';
import { study } from './study.ts';
import { depthKm, showField, shownField } from './view.ts';

export const isDifference = ({ compare }: FieldSpec): boolean => compare === 'difference' || compare === 'excess';

/**
 * A field with the study's settings as they now stand, or nothing if the study lacks them. Naming them in each request
 * keeps the picture true to the panel even when the solution is out of date.
 */
export function withSettings(field: FieldSpec): FieldSpec | undefined {
  const { name } = field;
  // The difference of a length is signed, unless the length of the difference vector is asked for.
  const signed = isLength(name) && !display.value.vectorDifference;
  const compare = isDifference(field) ? (signed ? 'excess' : 'difference') : field.compare;
  const { insar, coulomb } = study.value;
  const { friction, receiver, regionalStress } = coulomb;
  if (needOf(name) === 'look') return insar && { name, compare, ...insar };
  if (needOf(name) === 'receiver') return receiver && { name, compare, friction, receiver };
  if (needOf(name) === 'regionalStress') return regionalStress && { name, compare, friction, regionalStress };
  return { name, compare };
}

/** Keeps the map's field in step with edits to its settings, and with their undoing. */
export function followSettings(): void {
  effect(() => {
    const wanted = withSettings(shownField.value);
    if (!wanted) showField({ name: 'magnitude' });
    else if (wanted.compare && !study.value.compareUniform) showField({ ...wanted, compare: undefined });
    else if (wanted.compare !== shownField.value.compare) showField(wanted, depthKm.peek());
    else if (JSON.stringify(wanted) !== JSON.stringify(shownField.value)) shownField.value = wanted;
  });
}

export const choicesOf = (group: string, names: readonly FieldName[]): Choice<FieldName>[] =>
  names.map((name) => ({ value: name, label: describeField({ name }).label, group }));

const GROUPS: [title: string, bases: Basis[]][] = [
  ['Displacement', ['displacement']],
  ['Stress', ['stress']],
  ['Strain and tilt', ['gradient']],
  ['Medium and mesh', ['medium', 'mesh']],
];

/** For a menu: the fields that need no settings. The others are chosen where their settings are. */
export const PLAIN_FIELDS = GROUPS.flatMap(([group, bases]) =>
  choicesOf(
    group,
    fieldNames.filter((name) => bases.includes(basisOf(name)) && !needOf(name)),
  ),
);

export const COULOMB_FIELDS = ['coulomb', 'shear', 'normal', 'optimal_coulomb'] as const;

/** For a menu: every field whose settings the study holds. */
export const offeredFields = computed((): Choice<FieldName>[] =>
  [...choicesOf('Coulomb stress', COULOMB_FIELDS), ...choicesOf('InSAR', ['los']), ...PLAIN_FIELDS].filter(
    ({ value }) => withSettings({ name: value }),
  ),
);

/** The field that was chosen, as far as the study and its solution can still give it. */
export function offeredSpec(chosen: string, difference = false): FieldSpec {
  const name = offeredFields.value.find(({ value }) => value === chosen)?.value ?? 'magnitude';
  return withSettings({ name, compare: difference && result.value?.hasUniform ? 'difference' : undefined })!;
}

/** The settings behind a field, in words. */
export function settingsOf({ name, look, receiver, regionalStress, friction }: FieldSpec): string | undefined {
  if (receiver) {
    const { strikeDeg, dipDeg, rakeDeg } = receiver;
    const angles = `strike ${formatNumber(strikeDeg, 4)}°, dip ${formatNumber(dipDeg, 4)}°, rake ${formatNumber(rakeDeg, 4)}°`;
    return `Receivers: ${angles}${name === 'coulomb' ? `; friction ${friction}` : ''}`;
  }
  if (regionalStress) {
    const { planes = 'any', axes } = regionalStress;
    const stresses = axes.map((axis) => `${formatNumber(axis.stressMPa)} MPa at ${formatNumber(axis.azimuthDeg, 4)}°`);
    return `Optimal ${planes === 'any' ? '' : `${planes} `}planes in ${stresses.join(', ')}; friction ${friction}`;
  }
  if (!look) return undefined;
  if ('east' in look)
    return `To the satellite: ${[look.east, look.north, look.up].map((part) => formatNumber(part)).join(', ')}`;
  return `Heading ${formatNumber(look.headingDeg, 4)}°, incidence ${look.incidenceDeg}°, looking ${look.side ?? 'right'}`;
}

import { computed, effect } from '@preact/signals';
import type { FieldName, FieldSpec } from '../../solver/base/fields.ts';
import { fieldChoices, fieldInfo } from '../state/fields.ts';
import { result } from '../state/solve.ts';
import { study } from '../state/study.ts';
import { depthKm, showField, shownField } from '../state/view.ts';
import type { Choice } from '../ui/controls.tsx';
import { display } from './display.ts';

export const needsLook = (name: string): boolean => /^(los|fringes)$/.test(name);
export const needsReceiver = (name: string): boolean => /^(coulomb|shear|normal)$/.test(name);
export const needsRegionalStress = (name: string): boolean => name.startsWith('optimal_');

export const isLength = (name: string): boolean => /^(horizontal|magnitude|j2)$/.test(name);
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
  if (needsLook(name)) return insar && { name, compare, ...insar };
  if (needsReceiver(name)) return receiver && { name, compare, friction, receiver };
  if (needsRegionalStress(name)) return regionalStress && { name, compare, friction, regionalStress };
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
  names.map((name) => ({ value: name, label: fieldInfo(name)?.label ?? name, group }));

export const COULOMB_FIELDS = ['coulomb', 'shear', 'normal', 'optimal_coulomb'] as const;

/** For a menu: every field whose settings the study holds. */
export const offeredFields = computed((): Choice<FieldName>[] =>
  [...choicesOf('Coulomb stress', COULOMB_FIELDS), ...choicesOf('InSAR', ['los']), ...fieldChoices.value].filter(
    ({ value }) => withSettings({ name: value }),
  ),
);

/** The field that was chosen, as far as the study and its solution can still give it. */
export function offeredSpec(chosen: string, difference = false): FieldSpec {
  const name = offeredFields.value.find(({ value }) => value === chosen)?.value ?? 'magnitude';
  return withSettings({ name, compare: difference && result.value?.hasUniform ? 'difference' : undefined })!;
}

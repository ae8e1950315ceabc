import { computed, signal } from '@preact/signals';
import type { FieldInfo, FieldName } from '../../solver/fields/field.ts';

/** Every field that the service can sample. */
export const catalogue = signal<readonly FieldInfo[]>([]);

export const fieldInfo = (name: string): FieldInfo | undefined => catalogue.value.find((info) => info.name === name);

/** These can be drawn before any solve. */
export const isMediumField = (name: FieldName): boolean => /^(mu|lambda|poisson)$/.test(name);

export const isDisplacementField = (name: FieldName): boolean =>
  /^(east|north|up|horizontal|magnitude|los|fringes)$/.test(name);

/** Strain and stress, which need a finer mesh and have no bound at a fault's edge. */
export const isDerivedField = (name: FieldName): boolean =>
  !isMediumField(name) && !isDisplacementField(name) && name !== 'level';

const GROUPS: [title: string, names: RegExp][] = [
  ['Displacement', /^(east|north|up|horizontal|magnitude)$/],
  ['Stress', /^(s_..|mean_stress|j2)$/],
  ['Strain and tilt', /^(e_..|dilatation|tilt_.*)$/],
  ['Medium and mesh', /^(mu|lambda|poisson|level)$/],
];

/** For a menu: the fields that need no settings. The others are chosen where their settings are. */
export const fieldChoices = computed(() =>
  GROUPS.flatMap(([group, names]) =>
    catalogue.value
      .filter(({ name }) => names.test(name))
      .map(({ name, label }) => ({ value: name as FieldName, label, group })),
  ),
);

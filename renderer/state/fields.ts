import { computed, signal } from '@preact/signals';
import type { Basis, FieldInfo, FieldName } from '../../solver/base/fields.ts';

type Entry = FieldInfo & { basis: Basis };

/** Every field that the service can sample. */
export const catalogue = signal<readonly Entry[]>([]);

export const fieldInfo = (name: string): Entry | undefined => catalogue.value.find((info) => info.name === name);

const basisOf = (name: FieldName): Basis | undefined => fieldInfo(name)?.basis;

/** These can be drawn before any solve. */
export const isMediumField = (name: FieldName): boolean => basisOf(name) === 'medium';

export const isDisplacementField = (name: FieldName): boolean => basisOf(name) === 'displacement';

/** Strain and stress, which need a finer mesh and have no bound at a fault's edge. */
export const isDerivedField = (name: FieldName): boolean => basisOf(name) === 'gradient' || basisOf(name) === 'stress';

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

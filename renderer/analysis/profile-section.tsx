import type { JSX } from 'preact';
import { formatNumber } from '../../solver/base/number-text.ts';
import type { ProfileLine } from '../../solver/study/study.ts';
import { drawLine } from '../map/line-tool.tsx';
import { lengthKm } from '../map/places.ts';
import { closeDrawer, display, openDrawer, setDisplay } from '../state/analysis-display.ts';
import { hasSource, isLocal } from '../state/model.ts';
import { notify } from '../state/notices.ts';
import { offeredSpec } from '../state/offered-fields.ts';
import { ensureSolved, solving } from '../state/solve.ts';
import { editStudy, study } from '../state/study.ts';
import { depthKm, shownField } from '../state/view.ts';
import { Button, LATITUDE, LONGITUDE, NumberField, OptionalNumber } from '../ui/controls.tsx';
import { Item, Section } from '../ui/layout.tsx';
import { profileLetter } from './map-marks.ts';

export const profileName = ({ name }: ProfileLine, index: number): string =>
  name ?? `${profileLetter(index)}–${profileLetter(index)}′`;

async function addProfile(): Promise<void> {
  const [from, to] = (await drawLine('Click the two ends of the profile.', 2)) ?? [];
  if (!from || !to) return;
  editStudy('add a profile', (draft) => draft.profiles.push({ from, to }));
  // A line drawn over a map of something at depth asks for the same thing in section.
  if (depthKm.value > 0) setDisplay({ sectionField: offeredSpec(shownField.value.name).name, sectionRange: undefined });
  openDrawer('profile', study.value.profiles.length - 1);
  if (!solving.value) void ensureSolved();
}

function EndFields({ index, end }: { index: number; end: 'from' | 'to' }): JSX.Element {
  const line = study.value.profiles[index];
  const letter = profileLetter(index) + (end === 'to' ? '′' : '');
  const move = (axis: 0 | 1, value: number): void => {
    const moved = { ...line, [end]: line[end].with(axis, value) };
    if (!lengthKm([moved.from, moved.to], isLocal.value))
      return notify('A profile needs two different ends.', 'warning');
    editStudy('move a profile', (draft) => (draft.profiles[index] = moved));
  };
  return (
    <div class="columns">
      {([0, 1] as const).map((axis) => (
        <NumberField
          key={axis}
          label={`${letter} ${(isLocal.value ? ['east', 'north'] : ['longitude', 'latitude'])[axis]}`}
          unit={isLocal.value ? 'km' : '°'}
          {...(!isLocal.value && (axis ? LATITUDE : LONGITUDE))}
          value={line[end][axis]}
          onChange={(value) => move(axis, value)}
        />
      ))}
    </div>
  );
}

function Profile({ index }: { index: number }): JSX.Element {
  const line = study.value.profiles[index];
  const { drawer } = display.value;
  const isOpen = drawer?.kind === 'profile' && drawer.index === index;
  const remove = (): void => {
    if (drawer?.kind === 'profile') closeDrawer();
    editStudy('remove a profile', (draft) => draft.profiles.splice(index, 1));
  };
  const setDepth = (km?: number): void =>
    editStudy('change a section’s depth', (draft) => (draft.profiles[index].maxDepthKm = km));
  return (
    <Item
      name={`${profileName(line, index)}, ${formatNumber(lengthKm([line.from, line.to], isLocal.value))} km`}
      tools={
        <Button kind="quiet" pressed={isOpen} onClick={() => (isOpen ? closeDrawer() : openDrawer('profile', index))}>
          Plot
        </Button>
      }
      onRemove={remove}
    >
      {isOpen && (
        <>
          <EndFields index={index} end="from" />
          <EndFields index={index} end="to" />
          <OptionalNumber
            label="Resolve the section down to"
            unit="km"
            above={0}
            max={6371}
            placeholder="Not resolved"
            value={line.maxDepthKm}
            onChange={setDepth}
          />
        </>
      )}
    </Item>
  );
}

export function ProfileSection(): JSX.Element {
  return (
    <Section title="Profiles and cross-sections" folded>
      {study.value.profiles.map((_, index) => (
        <Profile key={index} index={index} />
      ))}
      <Button icon="line" disabled={!hasSource.value} onClick={addProfile}>
        Draw a profile
      </Button>
    </Section>
  );
}

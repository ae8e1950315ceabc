import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount, formatLength } from '../../solver/base/number-text.ts';
import type { Source } from '../../solver/study/study.ts';
import { describeSize } from '../dialogs/describe.ts';
import { chooseInput, reviewInput } from '../dialogs/import-dialog.tsx';
import { addRectangle, drawSource } from '../dialogs/source-dialog.tsx';
import { SourceForm, sourceName } from '../dialogs/source-forms.tsx';
import { isLocal, missingSetting, overview } from '../state/model.ts';
import { editStudy, study, studyNumber } from '../state/study.ts';
import { fitMap } from '../state/view.ts';
import { bound, Button, IconButton, LATITUDE, LONGITUDE, NumberField } from '../ui/controls.tsx';
import { Facts, Item, Note, Section, Warnings } from '../ui/layout.tsx';
import { FileCard } from './file-card.tsx';

function SourceCard({ source, index }: { source: Source; index: number }): JSX.Element {
  const [editing, setEditing] = useState(false);
  const name = sourceName(source);
  const read = source.disabled ? undefined : overview.value?.sources.find((each) => each.index === index);
  const change = (label: string, changes: Partial<Source>): void =>
    editStudy(label, (draft) => Object.assign(draft.sources[index], changes));
  const file = 'file' in source ? source.file : undefined;
  const toggle = (): void =>
    change(`${source.disabled ? 'include' : 'leave out'} source`, { disabled: !source.disabled || undefined });
  return (
    <Item
      inList
      name={name}
      path={file?.path}
      toggle={{ verb: 'Include', title: 'Include in the solve', checked: !source.disabled, onChange: toggle }}
      onReview={file && (() => reviewInput('slip', index))}
      tools={<IconButton icon="edit" label="Edit" pressed={editing} onClick={() => setEditing(!editing)} />}
      onRemove={() => editStudy('remove source', (draft) => draft.sources.splice(index, 1))}
    >
      {read && (
        <Facts
          facts={[
            ['Mw', describeSize(read)],
            ['File’s Mw', read.statedMw?.toFixed(2)],
            [
              'Slip',
              `Up to ${formatLength(read.maxSlipM)}, on ${formatCount(read.patches.length, 'patch', 'patches')}`,
            ],
          ]}
        />
      )}
      {editing && <SourceForm source={source} onChange={(what, changes) => change(`change ${what}`, changes)} />}
      <Warnings warnings={read?.warnings ?? []} />
    </Item>
  );
}

/** Where on Earth the zero of a model in local kilometres lies. */
function Origin(): JSX.Element | null {
  const { origin } = study.value;
  const [half, setHalf] = useState<{ lon?: number; lat?: number }>({});
  const missed = missingSetting.value === 'origin';
  if (!origin && !isLocal.value && !missed) return null;
  const shown = origin ?? half;
  const place = (to: typeof origin): void => {
    setHalf({});
    editStudy('change origin', (draft) => (draft.origin = to));
    fitMap('study', 0);
  };
  const give = (part: typeof half): void => {
    const { lon, lat } = { ...shown, ...part };
    if (lon !== undefined && lat !== undefined) place({ lon, lat });
    else setHalf({ lon, lat });
  };
  const field = bound(shown, give);
  return (
    <>
      {!origin && (
        <Note>
          {missed
            ? 'Say where the zero of the local kilometres lies.'
            : 'This model is in local kilometres. To put it on the map, say where its zero lies.'}
        </Note>
      )}
      <div class="columns">
        <NumberField label="Origin longitude" {...LONGITUDE} {...field('lon')} onClear={() => place(undefined)} />
        <NumberField label="Origin latitude" {...LATITUDE} {...field('lat')} onClear={() => place(undefined)} />
      </div>
    </>
  );
}

export function SourcesSection(): JSX.Element {
  const { sources, model, points } = study.value;
  const total = overview.value;
  return (
    <Section title="Sources">
      {model && (
        <FileCard file={model} role="input" onRemove={(draft) => delete draft.model}>
          <p class="hint">Its own box, walls and mesh are used.</p>
        </FileCard>
      )}
      {!sources.length && !model && (
        <p class="hint">Import a slip model, draw a fault, or pick one from a file of traces.</p>
      )}
      {sources.length > 0 && (
        <ul class="stack">
          {sources.map((source, index) => (
            <SourceCard key={`${studyNumber.value} ${index}`} source={source} index={index} />
          ))}
        </ul>
      )}
      {total && total.sources.length > 1 && <p class="hint">Together: Mw {describeSize(total)}</p>}
      {points && (
        <FileCard file={points} role="points" onRemove={(draft) => delete draft.points}>
          <p class="hint">Points at which the answer is wanted. Export them as CSV.</p>
        </FileCard>
      )}
      <Origin />
      <div class="row fill">
        <Button icon="add" onClick={() => chooseInput()}>
          Import…
        </Button>
        <Button icon="line" title="Draw a fault on the map" onClick={drawSource}>
          Draw
        </Button>
        <Button title="Add a rectangular fault by its numbers" onClick={addRectangle}>
          Rectangle…
        </Button>
      </div>
    </Section>
  );
}

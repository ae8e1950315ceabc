import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../solver/base/number-text.ts';
import { reviewInput } from '../dialogs/import-dialog.tsx';
import { mapExtentOf } from '../map/places.ts';
import { pickedTrace, type TraceLine } from '../map/trace-layer.ts';
import { isLocal, traceLayers, tracesError } from '../state/model.ts';
import { editStudy, study } from '../state/study.ts';
import { fitMap, tab } from '../state/view.ts';
import { Item, Note, Section, Warnings } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';

const MOST_MATCHES = 8;

function TraceSearch(): JSX.Element {
  const [text, setText] = useState('');
  const wanted = text.trim().toLowerCase();
  const all = traceLayers.value.flatMap(({ index, lines }) => (study.value.traces[index]?.hidden ? [] : lines));
  const found = wanted ? all.filter(({ name }) => name.toLowerCase().includes(wanted)) : [];
  const pick = (trace: TraceLine): void => {
    tab.value = 'map';
    pickedTrace.value = trace;
    fitMap(mapExtentOf(trace.points, false), 150);
  };
  return (
    <>
      <input
        class="input"
        type="search"
        aria-label="Find a trace by name"
        placeholder="Click a trace on the map, or find it by name"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      {found.slice(0, MOST_MATCHES).map((trace, i) => (
        <button key={i} class="link ellipsis" title={trace.name} onClick={() => pick(trace)}>
          {trace.name}
        </button>
      ))}
      {wanted && !found.length && <p class="hint">No trace has that name.</p>}
      {found.length > MOST_MATCHES && <p class="hint">And {formatCount(found.length - MOST_MATCHES)} more.</p>}
    </>
  );
}

function TraceFile({ index }: { index: number }): JSX.Element {
  const { file, hidden, name = fileName(file.path) } = study.value.traces[index];
  const layer = traceLayers.value.find((each) => each.index === index);
  const toggle = (): void =>
    editStudy(`${hidden ? 'show' : 'hide'} traces`, (draft) => (draft.traces[index].hidden = !hidden || undefined));
  return (
    <Item
      inList
      name={name}
      path={file.path}
      toggle={{ verb: 'Show', checked: !hidden, onChange: toggle }}
      onReview={() => reviewInput('traces', index)}
      onRemove={() => editStudy('remove traces', (draft) => draft.traces.splice(index, 1))}
    >
      {layer && <p class="hint">{formatCount(layer.lines.length, 'trace')}</p>}
      <Warnings warnings={layer?.warnings ?? []} />
    </Item>
  );
}

export function TracesSection(): JSX.Element | null {
  const { traces } = study.value;
  if (!traces.length) return null;
  return (
    <Section title="Fault traces">
      <ul class="stack">
        {traces.map((_, index) => (
          <TraceFile key={index} index={index} />
        ))}
      </ul>
      {tracesError.value && <Note kind="error">{tracesError.value}</Note>}
      {isLocal.value ? <Note>Traces are shown once the model has a place on Earth.</Note> : <TraceSearch />}
    </Section>
  );
}

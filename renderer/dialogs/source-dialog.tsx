/** Makes a source from a trace, a drawn line, or numbers alone. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { wrapLongitude } from '../../solver/base/angles.ts';
import type { Place } from '../../solver/base/extent.ts';
import { formatKm, formatLength, roundedTo } from '../../solver/base/number-text.ts';
import type { Source } from '../../solver/study/study.ts';
import { fromMap, map } from '../map/handle.ts';
import { drawLine } from '../map/line-tool.tsx';
import { isLocal } from '../state/model.ts';
import { editStudy } from '../state/study.ts';
import { fitMap, started } from '../state/view.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, Facts, Note, Warnings } from '../ui/layout.tsx';
import { describeCoverage, describeSize } from './describe.ts';
import { SourceForm, viewOf } from './source-forms.tsx';
import { useTrial } from './trial.ts';

function SourceDialog({ first, close }: { first: Source; close: (source?: Source) => void }): JSX.Element {
  const [source, setSource] = useState(first);
  const { overview, error } = useTrial((draft) => draft.sources.push(source));
  const made = overview?.sources.at(-1);
  const dialog = viewOf(source).dialog!;
  return (
    <Dialog title={dialog.title} onClose={() => close()} onSubmit={() => close(source)} action="Add source">
      <SourceForm source={source} onChange={(_, changes) => setSource((old) => ({ ...old, ...changes }) as Source)} />
      <div class="card">
        <Facts
          facts={[
            ['Length', formatKm(dialog.lengthKm(source))],
            ['Mw', made ? describeSize(made) : '…'],
            ['Largest slip', made ? formatLength(made.maxSlipM) : '…'],
            ['Coverage', overview && describeCoverage(overview.medium)],
          ]}
        />
      </div>
      {error && <Note kind="error">{error}</Note>}
      <Warnings warnings={made?.warnings ?? []} />
    </Dialog>
  );
}

/** False if the user cancels. */
async function addSource(first: Source): Promise<boolean> {
  const placed = isLocal.peek() ? { ...first, coordinates: 'local' as const } : first;
  const source = await showDialog<Source>((close) => <SourceDialog first={placed} close={close} />);
  if (source) editStudy('add source', (draft) => draft.sources.push(source));
  return source !== undefined;
}

export function sourceFromTrace(points: readonly Place[], name: string): Promise<boolean> {
  const line = points.map(([x, y]): [number, number] => [isLocal.peek() ? x : wrapLongitude(x), y]);
  const fault = { dipDeg: 90, dipSide: 'right', topKm: 0, bottomKm: 15, rakeDeg: 180, slipM: 1 } as const;
  return addSource({ kind: 'trace', name: name || undefined, line, ...fault });
}

export async function drawSource(): Promise<void> {
  started.value = true;
  const line = await drawLine('Click along the fault, and double-click its end.');
  if (line) await sourceFromTrace(line, 'Drawn fault');
}

export async function addRectangle(): Promise<void> {
  const centre = map.peek()?.getCenter().wrap() ?? { lng: 0, lat: 0 };
  const [x, y] = fromMap(centre).map((value) => roundedTo(value, 3));
  const fault = { lengthKm: 30, widthKm: 15, strikeDeg: 0, dipDeg: 90, rakeDeg: 180, slipM: 1 };
  if (await addSource({ kind: 'rectangle', position: [x, y, 0], anchor: 'top-centre', ...fault })) fitMap('study', 0);
}

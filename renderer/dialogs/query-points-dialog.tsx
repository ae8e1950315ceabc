import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { host } from '../host/index.ts';
import { overview } from '../state/model.ts';
import { fileStem } from '../state/study.ts';
import { OptionalNumber } from '../ui/controls.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, Note } from '../ui/layout.tsx';
import { messageOf } from '../ui/text.ts';
import { writeOutput } from './export-to.ts';
import { ExtentFields, extentFor, extentProblem, unwrapped, type ExtentChoice } from './extent-fields.tsx';

function QueryPointsDialog({ close }: { close: () => void }): JSX.Element {
  const [area, setArea] = useState<ExtentChoice>(overview.peek()?.extent ? 'study' : 'view');
  const [spacingKm, setSpacing] = useState<number>();
  const [maxDepthKm, setMaxDepth] = useState<number>();
  const [failure, setFailure] = useState<string>();
  const submit = (): void => {
    const request = { extent: unwrapped(extentFor(area)!), spacingKm, maxDepthKm };
    writeOutput(`${fileStem()}-query-points.txt`, (path) => host.request('queryPoints', { ...request, path })).then(
      (name) => name && close(),
      (error) => setFailure(messageOf(error)),
    );
  };
  return (
    <Dialog
      title="Query points for a velocity model"
      onClose={close}
      onSubmit={submit}
      action="Export"
      disabled={!!extentProblem(area)}
      aside={<span class="hint grow">{extentProblem(area)}</span>}
    >
      <p>
        Writes longitude, latitude and depth in metres, one point a line. Feed the list to <code>vx_lite</code> or{' '}
        <code>ucvm_query</code> in depth mode, then import what that prints as the medium.
      </p>
      <ExtentFields value={area} onChange={setArea} />
      <div class="columns">
        <OptionalNumber label="Spacing" unit="km" above={0} value={spacingKm} onChange={setSpacing} />
        <OptionalNumber label="Down to" unit="km" above={0} value={maxDepthKm} onChange={setMaxDepth} />
      </div>
      {failure && <Note kind="error">{failure}</Note>}
    </Dialog>
  );
}

export const openQueryPointsDialog = (): Promise<void> => showDialog((close) => <QueryPointsDialog close={close} />);

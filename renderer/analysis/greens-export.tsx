import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatSeconds } from '../../solver/base/number-text.ts';
import { host, isCancelled } from '../host/index.ts';
import { hasSource, overview } from '../state/model.ts';
import { notify } from '../state/notices.ts';
import { fileStem, study } from '../state/study.ts';
import { boundTo, Button, Checkbox } from '../ui/controls.tsx';
import { messageOf } from '../ui/text.ts';

const running = signal<{ stop: AbortController; fraction: number; secondsLeft?: number }>();
const lineOfSight = signal(false);

host.on('task', ({ name, fraction, secondsLeft }) => {
  if (name === 'greens' && running.value) running.value = { ...running.value, fraction, secondsLeft };
});

async function writeMatrix(path: string): Promise<void> {
  const stop = new AbortController();
  running.value = { stop, fraction: 0 };
  const params = { study: study.value, path, lineOfSight: lineOfSight.value && !!study.value.insar };
  await host.request('greens', params, stop.signal).finally(() => (running.value = undefined));
}

async function exportMatrix(): Promise<void> {
  try {
    const written = await host.saveFile(`${fileStem()}-greens.npy`, writeMatrix);
    if (written) notify(`Exported ${written}.`);
  } catch (error) {
    if (!isCancelled(error)) notify(`The Green’s matrix was not written. ${messageOf(error)}`, 'error');
  }
}

export function GreensExport(): JSX.Element {
  const patches = overview.value?.sources.reduce((sum, source) => sum + source.patches.length, 0) ?? 0;
  const task = running.value;
  return (
    <div class="stack" role="group" aria-label="Green’s functions">
      <h3 class="subhead">Green’s functions</h3>
      <p class="hint">
        Displacement at the stations from unit slip on each of {formatCount(patches, 'patch', 'patches')}. It takes many
        solves, at {study.value.accuracy.quality} accuracy.
      </p>
      {study.value.insar && (
        <Checkbox label="Along the InSAR line of sight" disabled={!!task} {...boundTo(lineOfSight)} />
      )}
      {task ? (
        <div class="row">
          <div class="grow">
            <progress aria-label="Green’s matrix" value={task.fraction} />
            <p class="hint">
              {task.secondsLeft === undefined ? 'Starting…' : `About ${formatSeconds(task.secondsLeft)} left`}
            </p>
          </div>
          <Button onClick={() => task.stop.abort()}>Stop</Button>
        </div>
      ) : (
        <Button icon="export" disabled={!hasSource.value} onClick={exportMatrix}>
          Export the matrix…
        </Button>
      )}
    </div>
  );
}

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RecentStudy, Recovery } from '../../solver/service/protocol.ts';
import { openStudy, recoverStudy } from '../dialogs/documents.tsx';
import { host } from '../host/index.ts';
import { reportError } from '../state/notices.ts';
import { started } from '../state/view.ts';
import { Button } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { runCommand } from './commands.ts';

const when = (time: string): string => new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });

function Recoveries(): JSX.Element {
  const [recoveries, setRecoveries] = useState<Recovery[]>([]);
  const list = (): Promise<void> => host.request('recoveries', {}).then(setRecoveries, reportError);
  useEffect(() => void list(), []);
  return (
    <>
      {recoveries.map(({ id, name, savedAt }) => (
        <section key={id} class="card row" aria-label="Unsaved work">
          <div class="grow">
            <h3 class="ellipsis">{name}</h3>
            <p class="hint">Unsaved work from {when(savedAt)}</p>
          </div>
          <Button onClick={() => host.request('discardRecovery', { id }).then(list, reportError)}>Discard</Button>
          <Button kind="primary" onClick={() => recoverStudy(id).catch(reportError)}>
            Recover
          </Button>
        </section>
      ))}
    </>
  );
}

function RecentStudies(): JSX.Element | null {
  const [recent, setRecent] = useState<RecentStudy[]>([]);
  useEffect(() => void host.request('recentStudies', {}).then(setRecent, reportError), []);
  if (!recent.length) return null;
  return (
    <section class="stack" aria-label="Recent studies">
      <h3>Recent studies</h3>
      {recent.slice(0, 6).map(({ path, name, openedAt }) => (
        <div key={path} class="row">
          <button class="link grow ellipsis" title={path} onClick={() => openStudy(path).catch(reportError)}>
            {name}
          </button>
          <span class="hint">{when(openedAt)}</span>
        </div>
      ))}
    </section>
  );
}

export function StartPage(): JSX.Element {
  return (
    <div class="view start">
      <div class="stack">
        <div>
          <h2>How did the ground move?</h2>
          <p class="hint">Displacement and stress from an earthquake, in a 3-D Earth.</p>
        </div>
        <Recoveries />
        <div class="stack drop-target">
          <Icon name="file" size={28} />
          <h3>Drop a slip model, a velocity model or fault traces here</h3>
          <p class="hint">
            As they were published: SRCMOD, USGS, Coulomb, SRF, CVM-H, EarthScope netCDF, GeoJSON, shapefiles, KML,
            plain tables and more.
          </p>
          <Button kind="primary" onClick={() => runCommand('import')}>
            Choose files…
          </Button>
        </div>
        <div class="columns">
          <button class="card" onClick={() => runCommand('example')}>
            <strong>Open the example</strong>
            <span class="hint">A simplified Landers earthquake, in a layered crust with a basin.</span>
          </button>
          <button class="card" onClick={() => (started.value = true)}>
            <strong>Start from the map</strong>
            <span class="hint">Go anywhere on Earth, and draw a fault of your own.</span>
          </button>
        </div>
        <RecentStudies />
      </div>
    </div>
  );
}

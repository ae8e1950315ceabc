import type { ComponentType, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { AnalysisDrawer, attachAnalysisLayers } from '../analysis/index.tsx';
import { MapView } from '../map/map-view.tsx';
import { TraceCard } from '../panel/trace-card.tsx';
import { reportError } from '../state/notices.ts';
import { atStart } from '../state/study.ts';
import { tab } from '../state/view.ts';
import { DialogHost } from '../ui/dialog-host.tsx';
import { DropVeil } from './drop-veil.tsx';
import { Messages } from './messages.tsx';
import { SidePanel } from './side-panel.tsx';
import { StartPage } from './start-page.tsx';
import { TopBar } from './top-bar.tsx';

/** The 3-D view's code is fetched when it is first wanted, and the view is kept from then on. */
function VolumeTab(): JSX.Element | null {
  const [loaded, setLoaded] = useState<{ default: ComponentType }>();
  const wanted = tab.value === 'volume';
  useEffect(() => {
    if (wanted && !loaded) import('../volume/index.tsx').then(setLoaded, reportError);
  }, [wanted]);
  return loaded ? <loaded.default /> : null;
}

export function App(): JSX.Element {
  return (
    <div class="app">
      <TopBar />
      <SidePanel />
      <main class="stage">
        <div class="view" role="tabpanel" aria-label="Map" inert={atStart.value || tab.value !== 'map'}>
          <MapView attachLayers={attachAnalysisLayers}>
            <TraceCard />
          </MapView>
          <AnalysisDrawer />
        </div>
        <div class="view" role="tabpanel" aria-label="3-D" inert={atStart.value || tab.value !== 'volume'}>
          <VolumeTab />
        </div>
        {atStart.value && <StartPage />}
        <Messages />
      </main>
      <DialogHost />
      <DropVeil />
    </div>
  );
}

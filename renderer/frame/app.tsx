import type { ComponentType, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { AnalysisDrawer, AnalysisSection } from '../analysis/index.tsx';
import { reportError } from '../state/notices.ts';
import { tab } from '../state/view.ts';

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
      <header class="top-bar" />
      <aside class="side-panel" aria-label="Study">
        <div class="side-scroll">
          <AnalysisSection />
        </div>
      </aside>
      <main class="stage">
        <div class="view" role="tabpanel" aria-label="Map" inert={tab.value !== 'map'}>
          <AnalysisDrawer />
        </div>
        <div class="view" role="tabpanel" aria-label="3-D" inert={tab.value !== 'volume'}>
          <VolumeTab />
        </div>
      </main>
    </div>
  );
}

import './analysis.css';
import type { MapLibreMap } from 'maplibre-gl';
import type { JSX } from 'preact';
import { addPainter } from '../map/handle.ts';
import { display } from '../state/analysis-display.ts';
import { followSettings } from '../state/offered-fields.ts';
import { receivers, receiverSets } from '../state/receivers.ts';
import { study } from '../state/study.ts';
import { DifferenceSection } from './difference-section.tsx';
import { InsarSection } from './insar-section.tsx';
import { paintKey, paintProfiles, paintStrikes } from './map-marks.ts';
import { ObservationDrawer } from './observation-drawer.tsx';
import { attachSightings, paintStations } from './observation-layers.ts';
import { ObservationsSection } from './observations-section.tsx';
import { comparisons } from './observations.ts';
import { ProfileDrawer } from './profile-drawer.tsx';
import { openLine, profile, section } from './profile-samples.ts';
import { ProfileSection } from './profile-section.tsx';
import { ReceiverDrawer } from './receiver-panels.tsx';
import { StressSection } from './stress-section.tsx';

followSettings();

export function AnalysisSection(): JSX.Element {
  return (
    <>
      <StressSection />
      <InsarSection />
      <ObservationsSection />
      <ProfileSection />
      <DifferenceSection />
    </>
  );
}

/** Nothing once its subject has left the study. */
function drawerContent(): JSX.Element | undefined {
  const { kind, index = 0 } = display.value.drawer ?? {};
  if (kind === 'profile' && openLine.value) return <ProfileDrawer />;
  if (kind === 'observations' && study.value.observations[index]) return <ObservationDrawer />;
  return kind === 'receivers' && receivers.value.length ? <ReceiverDrawer /> : undefined;
}

export function AnalysisDrawer(): JSX.Element | null {
  const content = drawerContent();
  const busy = [profile, section, comparisons, receiverSets].some(({ pending }) => pending.value);
  return content ? (
    <section class="drawer" aria-label="Details" aria-busy={busy}>
      {content}
    </section>
  ) : null;
}

export function attachAnalysisLayers(view: MapLibreMap): void {
  attachSightings(view);
  for (const painter of [paintStrikes, paintStations, paintProfiles, paintKey]) addPainter(painter);
}

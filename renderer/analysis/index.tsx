import type { MapLibreMap } from 'maplibre-gl';
import type { JSX } from 'preact';

export function AnalysisSection(): JSX.Element | null {
  return null;
}

export function AnalysisDrawer(): JSX.Element | null {
  return null;
}

export function attachAnalysisLayers(_map: MapLibreMap): void {}

/** The place under the cursor, and the values there. */
import { effect, signal } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import type { JSX } from 'preact';
import { wrapLongitude } from '../../solver/base/angles.ts';
import type { Place } from '../../solver/base/extent.ts';
import { isDisplacementField, isMediumField, type FieldInfo, type FieldSpec } from '../../solver/base/fields.ts';
import { formatLat, formatLon, formatNumber } from '../../solver/base/number-text.ts';
import { unitOf } from '../colour/field-palette.ts';
import { host } from '../host/index.ts';
import { isLocal } from '../state/model.ts';
import { solveState } from '../state/solve.ts';
import { drawnField, sampling, type DrawnField } from './field-data.ts';
import { valueAt } from './grid.ts';
import { fromMap } from './handle.ts';
import { isRoughAt } from './map-error.tsx';

interface CursorValues {
  place: Place;
  values: { info: FieldInfo; value: number }[];
}

const cursor = signal<Place>();
const reading = signal<CursorValues>();

async function valuesAt(place: Place, { spec, info, depthKm, detail }: DrawnField): Promise<CursorValues['values']> {
  const near: Place = detail.mercator ? [wrapLongitude(place[0], detail.extent[0]), place[1]] : place;
  if (isMediumField(spec.name) || solveState.peek().status === 'solving')
    return [{ info, value: valueAt(detail, near) }];
  const components = isDisplacementField(spec.name) && !spec.compare ? (['east', 'north', 'up'] as const) : [];
  const fields: FieldSpec[] = components.map((name) => ({ name }));
  if (!fields.some(({ name }) => name === spec.name)) fields.push(spec);
  const answer = await host.request('points', { fields, points: [[...near, depthKm]] });
  return answer.fields.map((field, i) => ({ info: field, value: answer.values[i][0] }));
}

export function attachCursor(view: MapLibreMap): void {
  view.on('mousemove', ({ lngLat }) => (cursor.value = fromMap(lngLat)));
  view.on('mouseout', () => (cursor.value = undefined));
  view.on('moveend', ({ originalEvent }) => {
    if (originalEvent instanceof KeyboardEvent) cursor.value = fromMap(view.getCenter());
  });

  // One request at a time: the cursor moves faster than answers come.
  const busy = signal(false);
  let answered: [Place?, DrawnField?] = [];
  effect(() => {
    const [place, field] = [cursor.value, drawnField.value];
    if (busy.value || (answered[0] === place && answered[1] === field)) return;
    answered = [place, field];
    if (!place || !field) return void (reading.value = place && { place, values: [] });
    busy.value = true;
    void valuesAt(place, field)
      .catch(() => [])
      .then((values) => {
        reading.value = { place, values };
        busy.value = false;
      });
  });
}

export function StatusBar(): JSX.Element {
  const { place, values = [] } = reading.value ?? {};
  return (
    <div class="row map-status">
      <div class="row grow map-reading" aria-label="Under the cursor" role="group">
        {place && (
          <span>
            {isLocal.value
              ? `${formatNumber(place[0], 5)} km east, ${formatNumber(place[1], 5)} km north`
              : `${formatLon(place[0], 4)} ${formatLat(place[1], 4)}`}
          </span>
        )}
        {values
          .filter(({ value }) => Number.isFinite(value))
          .map(({ info, value }) => (
            <span key={info.name}>
              {info.label} <b data-field={info.name}>{`${formatNumber(value, 4)} ${unitOf(info)}`}</b>
            </span>
          ))}
        {place && values.length > 0 && isRoughAt(place) && <span>Rough here</span>}
      </div>
      {!place && drawnField.value && <span>Point at the map to read its values.</span>}
      {sampling.value && <span>Drawing…</span>}
    </div>
  );
}

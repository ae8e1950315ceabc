import type { JSX } from 'preact';
import type { Extent } from '../../solver/base/extent.ts';
import { roundedTo } from '../../solver/base/number-text.ts';
import { viewGrid } from '../map/field-data.ts';
import { isLocal, overview } from '../state/model.ts';
import { result } from '../state/solve.ts';
import { NumberField, Segmented } from '../ui/controls.tsx';

export type ExtentChoice = 'study' | 'view' | Extent;

export function extentFor(choice: ExtentChoice): Extent | undefined {
  if (typeof choice !== 'string') return choice;
  const extent = choice === 'view' ? viewGrid.value?.extent : (overview.value ?? result.value?.overview)?.extent;
  return extent?.map((edge) => roundedTo(edge, 4)) as Extent | undefined;
}

/** An east edge that is less than the west one lies beyond 180. */
export function unwrapped([west, south, east, north]: Extent): [number, number, number, number] {
  return [west, south, !isLocal.value && east < west ? east + 360 : east, north];
}

export function extentProblem(choice: ExtentChoice): string | undefined {
  const extent = extentFor(choice);
  if (!extent) return 'Choose an area.';
  const [west, south, east, north] = unwrapped(extent);
  if (south >= north) return 'The north edge must be greater than the south edge.';
  return west >= east || (!isLocal.value && east - west > 180)
    ? 'The east edge must lie east of the west edge.'
    : undefined;
}

const CHOICES = [
  { value: 'study', label: 'The whole earthquake' },
  { value: 'view', label: 'The map’s present view' },
] as const;

export function ExtentFields(props: { value: ExtentChoice; onChange: (to: ExtentChoice) => void }): JSX.Element {
  const { value, onChange } = props;
  const extent = extentFor(value) ?? [0, 0, 0, 0];
  return (
    <>
      <Segmented
        label="Area"
        options={CHOICES}
        value={typeof value === 'string' ? value : undefined}
        onChange={onChange}
      />
      <div class="columns">
        {[0, 2, 1, 3].map((edge) => (
          <NumberField
            key={edge}
            label={['West', 'South', 'East', 'North'][edge]}
            unit={isLocal.value ? 'km' : '°'}
            {...(!isLocal.value && (edge % 2 ? { min: -90, max: 90 } : { min: -360, max: 540 }))}
            value={extent[edge]}
            onChange={(to) => onChange(extent.with(edge, to) as unknown as Extent)}
          />
        ))}
      </div>
    </>
  );
}

import type { JSX } from 'preact';
import type { Interval } from '../../solver/base/extent.ts';
import { NumberField } from '../ui/controls.tsx';
import type { LegendSpec } from './legend.tsx';

/** The ends of a colour scale. A diverging one has a single limit, so that zero stays in its middle. */
export function RangeFields(props: { legend: LegendSpec; onChange: (to: Interval) => void }): JSX.Element {
  const { legend, onChange } = props;
  const [{ unit }, { palette, min, max }] = [legend, legend.scale];
  if (palette === 'diverging') {
    const limit = (to: number): void => onChange([-to, to]);
    return <NumberField label="Limit either side of zero" unit={unit} value={max} above={0} onChange={limit} />;
  }
  return (
    <div class="columns">
      <NumberField label="Minimum" unit={unit} value={min} below={max} onChange={(to) => onChange([to, max])} />
      <NumberField label="Maximum" unit={unit} value={max} above={min} onChange={(to) => onChange([min, to])} />
    </div>
  );
}

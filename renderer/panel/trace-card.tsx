/** Describes the trace that was picked on the map. */
import type { JSX } from 'preact';
import { formatKm } from '../../solver/base/number-text.ts';
import { sourceFromTrace } from '../dialogs/source-dialog.tsx';
import { lengthKm } from '../map/places.ts';
import { pickedTrace } from '../map/trace-layer.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { Facts } from '../ui/layout.tsx';

export function TraceCard(): JSX.Element | null {
  const trace = pickedTrace.value;
  if (!trace) return null;
  const close = (): void => void (pickedTrace.value = undefined);
  return (
    <section
      class="floating stack map-card"
      aria-label="Picked trace"
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="row item-head">
        <h3 class="grow ellipsis" title={trace.name}>
          {trace.name || 'Unnamed trace'}
        </h3>
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      <Facts facts={[['Length', formatKm(lengthKm(trace.points, false))], ...Object.entries(trace.attributes)]} />
      <Button kind="primary" onClick={async () => (await sourceFromTrace(trace.points, trace.name)) && close()}>
        Make it a source…
      </Button>
    </section>
  );
}

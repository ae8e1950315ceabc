import type { JSX } from 'preact';
import { formatCount, formatNumber } from '../../solver/base/number-text.ts';
import { meanPoint } from '../../solver/base/vector.ts';
import { chooseInput, reviewInput } from '../dialogs/import-dialog.tsx';
import { display, openDrawer, setDisplay } from '../state/analysis-display.ts';
import { hasSource } from '../state/model.ts';
import { receiverError, receivers, receiverSets, type Receiver } from '../state/receivers.ts';
import { ensureSolved, hasSolution, solving, stale } from '../state/solve.ts';
import { editStudy, study } from '../state/study.ts';
import { ErrorNote } from '../state/view-error.tsx';
import { bound, Button, Checkbox, OptionalNumber } from '../ui/controls.tsx';
import { Item, Note } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';
import { pointedPlace } from './map-marks.ts';
import { CloseDrawer, DrawerHead, ExportButton, Table } from './parts.tsx';

function summary(): string {
  const loaded = receivers.value.filter(({ coulombMPa }) => coulombMPa > 0).length;
  return `${formatCount(loaded)} of ${formatCount(receivers.value.length, 'patch', 'patches')} nearer to failure`;
}

export function ReceiverFaults(): JSX.Element {
  const { receiverFaults, receiverRakeDeg } = study.value.coulomb;
  const setRake = (rakeDeg?: number): void =>
    editStudy('change the receivers’ rake', (draft) => (draft.coulomb.receiverRakeDeg = rakeDeg));
  const any = receivers.value.length > 0;
  return (
    <>
      <div class="row subhead">
        <h3 class="grow">Receiver faults</h3>
        <Button kind="quiet" icon="add" onClick={() => chooseInput('receivers')}>
          Add receivers…
        </Button>
      </div>
      {receiverFaults.map(({ file, name = fileName(file.path), rakeDeg }, index) => (
        <Item
          key={index}
          name={name}
          onReview={() => reviewInput('receivers', index)}
          onRemove={() => editStudy('remove receivers', (draft) => draft.coulomb.receiverFaults.splice(index, 1))}
        >
          {rakeDeg !== undefined && <p class="hint">With a rake of {rakeDeg}°</p>}
        </Item>
      ))}
      {(any || receiverFaults.length > 0) && (
        <OptionalNumber
          label="Rake on receiver faults"
          unit="°"
          placeholder="Each patch’s own"
          value={receiverRakeDeg}
          onChange={setRake}
        />
      )}
      {receiverFaults.length > 0 && (stale.value || !hasSolution.value) && (
        <Button disabled={!hasSource.value || solving.value} onClick={ensureSolved}>
          Solve for the receivers
        </Button>
      )}
      {receiverSets.error.value && <Note kind="error">{receiverSets.error.value}</Note>}
      {any && (
        <>
          <p class="hint">{summary()}</p>
          <ErrorNote of={receiverError} />
          <div class="row spread">
            <Checkbox label="Show them" {...bound(display.value, setDisplay)('receivers')} />
            <Button onClick={() => openDrawer('receivers')}>Table</Button>
          </div>
        </>
      )}
    </>
  );
}

export function ReceiverDrawer(): JSX.Element {
  const loading = ({ coulombMPa }: Receiver): number => (Number.isFinite(coulombMPa) ? coulombMPa : -Number.MAX_VALUE);
  const degrees = (part: 'strikeDeg' | 'dipDeg' | 'rakeDeg') => (row: Receiver) => formatNumber(Math.round(row[part]));
  return (
    <div class="stack drawer-pane">
      <DrawerHead title="Receiver faults">
        <span class="hint grow">{summary()}, the most loaded first</span>
        <ExportButton label="CSV" name="receivers.csv" settings={{ kind: 'receivers' }} />
        <CloseDrawer />
      </DrawerHead>
      <Table
        label="Receivers"
        rows={receivers.value.toSorted((a, b) => loading(b) - loading(a))}
        onPoint={(row) => (pointedPlace.value = row && [meanPoint(row.corners)[0], meanPoint(row.corners)[1]])}
        columns={[
          ['Fault', (row) => row.name],
          ['Patch', (row) => row.number],
          ['Depth (km)', (row) => meanPoint(row.corners)[2].toFixed(1)],
          ['Strike', degrees('strikeDeg')],
          ['Dip', degrees('dipDeg')],
          ['Rake', degrees('rakeDeg')],
          ['Shear (MPa)', (row) => formatNumber(row.shearMPa)],
          ['Unclamping (MPa)', (row) => formatNumber(row.normalMPa)],
          ['Coulomb (MPa)', (row) => formatNumber(row.coulombMPa)],
        ]}
      />
    </div>
  );
}

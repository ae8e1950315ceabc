/** Pieces that the analyses share. */
import type { ComponentChildren, JSX } from 'preact';
import type { FieldSpec } from '../../solver/base/fields.ts';
import type { Subject } from '../../solver/study/study.ts';
import { exportTo } from '../dialogs/export-to.ts';
import { closeDrawer } from '../state/analysis-display.ts';
import { ensureSolved, hasSolution } from '../state/solve.ts';
import { fileStem } from '../state/study.ts';
import { showField, tab } from '../state/view.ts';
import { Button, IconButton } from '../ui/controls.tsx';

/** Puts a field on the map, after whatever solve the study now needs. */
export function mapField(field: FieldSpec, depthKm = 0): void {
  showField(field, depthKm);
  tab.value = 'map';
  void ensureSolved();
}

/** `name` follows the study's in the name of the file. */
export function ExportButton(props: { label: string; name: string; settings: Subject }): JSX.Element {
  const save = (): void => void exportTo(props.settings, `${fileStem()}-${props.name}`);
  return (
    <Button kind="quiet" icon="export" title={`Export ${props.name}`} disabled={!hasSolution.value} onClick={save}>
      {props.label}
    </Button>
  );
}

/** The top line of a drawer. */
export function DrawerHead({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="row drawer-head">
      <h2 class="ellipsis" title={title}>
        {title}
      </h2>
      {children}
    </div>
  );
}

export const CloseDrawer = (): JSX.Element => <IconButton icon="close" label="Close" onClick={closeDrawer} />;

const MOST_ROWS = 500;

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly (readonly [title: string, cell: (row: Row) => ComponentChildren])[];
  /** Called with the row under the pointer, or with none. */
  onPoint?: (row: Row | undefined) => void;
}

export function Table<Row>({ label, rows, columns, onPoint }: TableProps<Row>): JSX.Element {
  return (
    <div class="table-scroll" tabIndex={0} onPointerLeave={() => onPoint?.(undefined)}>
      <table class="table analysis-table" aria-label={label}>
        <thead>
          <tr>
            {columns.map(([title]) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((row, index) => (
            <tr key={index} onPointerEnter={() => onPoint?.(row)}>
              {columns.map(([title, cell]) => (
                <td key={title}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MOST_ROWS && (
        <p class="hint table-end">These are the first {MOST_ROWS}. The CSV file has them all.</p>
      )}
    </div>
  );
}

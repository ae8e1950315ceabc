import type { JSX } from 'preact';
import { isMediumField } from '../../solver/base/fields.ts';
import { exporting } from '../dialogs/export-to.ts';
import { dismiss, notices } from '../state/notices.ts';
import { solving, stale } from '../state/solve.ts';
import { hasLoad } from '../state/study.ts';
import { shownField, tab } from '../state/view.ts';
import { IconButton } from '../ui/controls.tsx';
import { Note } from '../ui/layout.tsx';
import { runCommand } from './commands.ts';

function StaleBanner(): JSX.Element | null {
  // The map draws the medium from the study itself.
  if (!stale.value || (tab.value === 'map' && isMediumField(shownField.value.name))) return null;
  return (
    <Note kind="warning">
      Out of date: this result is from before your last change.{' '}
      {hasLoad.value && !solving.value && (
        <button class="link" onClick={() => runCommand('solve')}>
          Update it
        </button>
      )}
    </Note>
  );
}

export function Messages(): JSX.Element {
  return (
    <div class="stack notices" aria-live="polite">
      <StaleBanner />
      {exporting.value && (
        <Note>
          Writing {exporting.value.name}
          <progress aria-label="Export progress" value={exporting.value.fraction} />
        </Note>
      )}
      {notices.value.map((notice) => (
        <Note key={notice.text} kind={notice.kind}>
          <div class="row">
            <span class="grow">{notice.text}</span>
            <IconButton icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
          </div>
        </Note>
      ))}
    </div>
  );
}

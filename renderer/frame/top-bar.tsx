import type { JSX } from 'preact';
import { atStart, redoLabel, studyName, studyPath, undoLabel, unsaved } from '../state/study.ts';
import { dark } from '../state/theme.ts';
import { tab } from '../state/view.ts';
import { Button, IconButton, Segmented } from '../ui/controls.tsx';
import { runCommand } from './commands.ts';

const TABS = [
  { value: 'map', label: 'Map' },
  { value: 'volume', label: '3-D' },
] as const;

export function TopBar(): JSX.Element {
  const empty = atStart.value;
  return (
    <header class="top-bar">
      <div class="row">
        <h1 class="ellipsis" title={studyPath.value}>
          {empty ? 'Slipfield' : studyName.value}
        </h1>
        {unsaved.value && <span class="hint unsaved">Not saved</span>}
      </div>
      <Segmented
        tabs
        label="View"
        options={TABS}
        value={tab.value}
        disabled={empty}
        onChange={(to) => (tab.value = to)}
      />
      <div class="row">
        <IconButton
          icon="undo"
          label={`Undo ${undoLabel.value ?? ''}`.trim()}
          disabled={!undoLabel.value}
          onClick={() => runCommand('undo')}
        />
        <IconButton
          icon="redo"
          label={`Redo ${redoLabel.value ?? ''}`.trim()}
          disabled={!redoLabel.value}
          onClick={() => runCommand('redo')}
        />
        <Button kind="quiet" disabled={empty} onClick={() => runCommand('new')}>
          New
        </Button>
        <Button kind="quiet" onClick={() => runCommand('open')}>
          Open…
        </Button>
        <Button kind="quiet" disabled={empty} onClick={() => runCommand('save')}>
          Save
        </Button>
        <Button icon="export" disabled={empty} onClick={() => runCommand('export')}>
          Export…
        </Button>
        <IconButton
          icon="theme"
          label={dark.value ? 'Use the light theme' : 'Use the dark theme'}
          onClick={() => runCommand(dark.value ? 'theme-light' : 'theme-dark')}
        />
      </div>
    </header>
  );
}

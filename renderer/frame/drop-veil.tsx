import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { importPaths } from '../dialogs/import-dialog.tsx';
import { host } from '../host/index.ts';
import { reportError } from '../state/notices.ts';

/** Makes the whole window a drop target. */
export function DropVeil(): JSX.Element | null {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (name: 'dragenter' | 'dragover' | 'dragleave' | 'drop', act: (files: FileList) => void): void =>
      addEventListener(
        name,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          act(event.dataTransfer.files);
        },
        { signal: listening.signal },
      );
    on('dragenter', () => setDepth((old) => old + 1));
    on('dragleave', () => setDepth((old) => Math.max(0, old - 1)));
    on('dragover', () => {});
    on('drop', (files) => {
      setDepth(0);
      host
        .takeFiles([...files])
        .then(importPaths)
        .catch(reportError);
    });
    return () => listening.abort();
  }, []);
  return depth ? <div class="drop-veil">Drop to import</div> : null;
}

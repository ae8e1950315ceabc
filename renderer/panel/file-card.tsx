import type { ComponentChildren, JSX } from 'preact';
import type { InputFile, Study } from '../../solver/study/study.ts';
import { reviewInput } from '../dialogs/import-dialog.tsx';
import type { InputRole } from '../dialogs/input-roles.ts';
import { editStudy } from '../state/study.ts';
import { IconButton } from '../ui/controls.tsx';
import { fileName } from '../ui/text.ts';

interface FileCardProps {
  file: InputFile;
  role: InputRole;
  onRemove: (draft: Study) => void;
  children: ComponentChildren;
}

/** A file of which a study has only one. */
export function FileCard({ file, role, onRemove, children }: FileCardProps): JSX.Element {
  const name = fileName(file.path);
  return (
    <div class="card stack">
      <div class="row item-head">
        <h3 class="grow ellipsis" title={file.path}>
          {name}
        </h3>
        <IconButton icon="info" label="How the file was read" onClick={() => reviewInput(role, 0)} />
        <IconButton icon="close" label="Remove" onClick={() => editStudy(`remove ${name}`, onRemove)} />
      </div>
      {children}
    </div>
  );
}

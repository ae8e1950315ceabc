import type { ComponentChildren, JSX } from 'preact';
import type { InputFile, Study } from '../../solver/study/study.ts';
import { reviewInput } from '../dialogs/import-dialog.tsx';
import type { InputRole } from '../dialogs/input-roles.ts';
import { editStudy } from '../state/study.ts';
import { Item } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';

interface FileCardProps {
  file: InputFile;
  role: InputRole;
  /** Its place among the study's files of that role. */
  index?: number;
  onRemove: (draft: Study) => void;
  children: ComponentChildren;
}

export function FileCard({ file, role, index = 0, onRemove, children }: FileCardProps): JSX.Element {
  const name = fileName(file.path);
  return (
    <Item
      name={name}
      path={file.path}
      onReview={() => reviewInput(role, index)}
      onRemove={() => editStudy(`remove ${name}`, onRemove)}
    >
      {children}
    </Item>
  );
}

import type { JSX } from 'preact';
import { formatCount } from '../../solver/base/number-text.ts';
import { mediaOf, setMedia, type Study } from '../../solver/study/study.ts';
import { describeCoverage, describeShare } from '../dialogs/describe.ts';
import { chooseInput } from '../dialogs/import-dialog.tsx';
import { openQueryPointsDialog } from '../dialogs/query-points-dialog.tsx';
import { hasSource, isLocal, overview } from '../state/model.ts';
import { editStudy, study } from '../state/study.ts';
import { bound, Button, NumberField, Select } from '../ui/controls.tsx';
import { Section, Warnings } from '../ui/layout.tsx';
import { FileCard } from './file-card.tsx';

const UNIFORM = { lambdaGPa: 30, muGPa: 30 };

const setMedium = (medium: Study['medium']): void => editStudy('change medium', (draft) => (draft.medium = medium));

function MediumChoice({ medium }: { medium: Exclude<Study['medium'], { kind: 'file' }> }): JSX.Element {
  const hasOwn = !!study.value.model || overview.value?.sources.some((source) => source.hasOwnMedium);
  const kind = medium.kind === 'auto' && overview.value?.medium.from === 'source' ? 'auto' : 'uniform';
  const uniform = medium.kind === 'uniform' ? medium : { kind: 'uniform' as const };
  const field = bound({ ...UNIFORM, ...uniform }, (changes) => setMedium({ ...uniform, ...changes }));
  const kinds = [
    { value: 'uniform', label: 'A uniform half-space' },
    {
      value: 'auto',
      label: study.value.model ? 'The model’s own moduli' : 'The slip model’s own layers',
      disabled: !hasOwn,
    },
  ] as const;
  return (
    <>
      <Select bare label="Kind of medium" options={kinds} value={kind} onChange={(to) => setMedium({ kind: to })} />
      {kind === 'uniform' && (
        <div class="columns">
          <NumberField label="λ" unit="GPa" min={0} {...field('lambdaGPa')} />
          <NumberField label="μ" unit="GPa" above={0} {...field('muGPa')} />
        </div>
      )}
    </>
  );
}

export function MediumSection(): JSX.Element {
  const { medium } = study.value;
  const read = overview.value?.medium;
  const coverageOf = (index: number): string | undefined => {
    if (!read || !hasSource.value) return undefined;
    const part = read.parts?.[index];
    return part ? `${index ? 'Background, with' : 'On top, with'} ${describeShare(part)}` : describeCoverage(read);
  };
  return (
    <Section title="Medium">
      {mediaOf(study.value).map(({ file, moreFiles }, index) => (
        <FileCard
          key={index}
          file={file}
          role="medium"
          index={index}
          onRemove={(draft) => setMedia(draft, mediaOf(draft).toSpliced(index, 1))}
        >
          {!!moreFiles?.length && <p class="hint">With {formatCount(moreFiles.length, 'more slice')}</p>}
          {coverageOf(index) && <p class="hint">{coverageOf(index)}</p>}
        </FileCard>
      ))}
      {medium.kind !== 'file' && <MediumChoice medium={medium} />}
      <Warnings warnings={read?.warnings ?? []} />
      <div class="row fill">
        <Button icon="add" onClick={() => chooseInput('medium')}>
          Velocity model…
        </Button>
        <Button
          title="The points at which to query CVM-H or UCVM"
          disabled={isLocal.value || !hasSource.value}
          onClick={openQueryPointsDialog}
        >
          Query points…
        </Button>
      </div>
    </Section>
  );
}

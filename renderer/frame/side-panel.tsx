import type { JSX } from 'preact';
import { AnalysisSection } from '../analysis/index.tsx';
import { relocateInput } from '../dialogs/documents.tsx';
import { AccuracySection } from '../panel/accuracy-section.tsx';
import { MediumSection } from '../panel/medium-section.tsx';
import { SolveBox } from '../panel/solve-box.tsx';
import { SourcesSection } from '../panel/sources-section.tsx';
import { TracesSection } from '../panel/traces-section.tsx';
import { inputProblems, overview } from '../state/model.ts';
import { reportError } from '../state/notices.ts';
import { Note, Warnings } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';
import { runCommand } from './commands.ts';

/** Inputs that have moved or changed, and warnings that belong to no one input. */
function StudyProblems(): JSX.Element | null {
  const { warnings = [], sources = [], medium } = overview.value ?? {};
  const placed = [...sources.flatMap((source) => source.warnings), ...(medium?.warnings ?? [])];
  const others = warnings.filter((warning) => !placed.some((each) => warning.endsWith(each)));
  if (!others.length && !inputProblems.value.length) return null;
  return (
    <section class="section stack" aria-label="Problems">
      {inputProblems.value.map(({ path, problem }) => (
        <Note key={path} kind={problem === 'missing' ? 'error' : 'warning'}>
          <p title={path}>
            {fileName(path)}{' '}
            {problem === 'missing' ? 'is no longer where it was.' : 'has changed since the study was saved.'}
          </p>
          <div class="row problem-actions">
            <button class="link" onClick={() => relocateInput(path).catch(reportError)}>
              Locate…
            </button>
            {problem === 'changed' && (
              <button class="link" onClick={() => relocateInput(path, path).catch(reportError)}>
                Use it as it is now
              </button>
            )}
          </div>
        </Note>
      ))}
      <Warnings warnings={others} />
    </section>
  );
}

export function SidePanel(): JSX.Element {
  return (
    <aside class="side-panel" aria-label="Study">
      <div class="side-scroll">
        <StudyProblems />
        <SourcesSection />
        <TracesSection />
        <MediumSection />
        <AccuracySection />
        <AnalysisSection />
      </div>
      <SolveBox onCommand={runCommand} />
    </aside>
  );
}

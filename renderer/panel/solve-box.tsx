/** The Solve button, the progress of a solve, and what it reached. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { SolveProgress } from '../../solver/amr/index.ts';
import { formatBytes, formatCount, formatLength, formatSeconds } from '../../solver/base/number-text.ts';
import { modelError, overview, reading } from '../state/model.ts';
import { result, solveState, stale } from '../state/solve.ts';
import { hasLoad } from '../state/study.ts';
import { Button } from '../ui/controls.tsx';
import { describeError, describeStressError } from '../ui/describe-error.ts';
import { Facts, Note, Warnings } from '../ui/layout.tsx';

function Running({ startedAt, progress }: { startedAt: number; progress?: SolveProgress }): JSX.Element {
  const [now, setNow] = useState(startedAt);
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 500);
    return () => clearInterval(timer);
  }, []);
  const step = progress
    ? `${progress.phase === 'mesh' ? 'Refining to' : 'Solving'} level ${progress.level}`
    : 'Starting';
  const estimate = progress?.errorEstimate;
  return (
    <>
      <div class="row">
        <strong class="grow">{step}…</strong>
        <span class="hint">{formatSeconds(Math.max(0, Math.floor((now - startedAt) / 1000)))}</span>
      </div>
      <progress aria-label="Solve progress" value={progress?.fraction ?? 0} />
      <Facts
        facts={[
          [
            'Displacement error',
            estimate
              ? describeError({ maxM: estimate.max, beyondKm: estimate.faultDistance })
              : 'Known after two meshes',
          ],
          ['Cells', progress ? formatCount(progress.cells) : '…'],
          ['Memory', progress ? formatBytes(progress.memoryBytes) : '…'],
        ]}
      />
    </>
  );
}

function Reached(): JSX.Element | null {
  if (!result.value) return null;
  const { summary, overview: solved } = result.value;
  const { stress } = summary.errorEstimate;
  // Those of the inputs are shown beside the inputs.
  const warnings = summary.warnings.filter((warning) => !solved.warnings.includes(warning));
  return (
    <>
      <strong>{stale.value ? 'Out of date' : `Solved in ${formatSeconds(summary.seconds)}`}</strong>
      <Facts
        facts={[
          ['Displacement error', describeError(summary.errorEstimate)],
          ['Stress error', stress && describeStressError(stress)],
          ['Cells', `${formatCount(summary.cells)}, the finest ${formatLength(summary.finestCellM)}`],
          ['Memory', formatBytes(summary.solver.memoryBytes)],
        ]}
      />
      <Warnings warnings={warnings} />
    </>
  );
}

export function SolveBox({ onCommand }: { onCommand: (command: 'solve' | 'cancel') => void }): JSX.Element {
  const state = solveState.value;
  const running = state.status === 'solving';
  const ready = hasLoad.value && (reading.value || !!overview.value);
  const current = result.value && !stale.value;
  return (
    <section class="solve-box stack" aria-label="Solve" data-status={state.status}>
      <div class="stack solve-report">
        {running ? <Running {...state} /> : <Reached />}
        {state.status === 'cancelled' && (
          <p class="hint" role="status">
            The solve was cancelled.
          </p>
        )}
        {state.status === 'failed' && state.message !== modelError.value && <Note kind="error">{state.message}</Note>}
        {modelError.value && <Note kind="error">{modelError.value}</Note>}
      </div>
      {/* One button for both, so that it keeps the focus. */}
      <Button
        kind={running || current ? undefined : 'primary'}
        disabled={!running && !ready}
        onClick={() => onCommand(running ? 'cancel' : 'solve')}
      >
        {running ? 'Cancel' : current ? 'Solve again' : 'Solve'}
      </Button>
    </section>
  );
}

import type { SolveProgress } from '../amr/index.ts';
import { rounded, withCommas } from '../base/number-text.ts';
import { MIB } from '../base/units.ts';
import { runToFolder, type RunSummary } from '../export/run-to-folder.ts';
import type { Misfit } from '../fields/misfit.ts';
import type { SourceOverview } from '../sources/overview.ts';
import type { PreparedStudy } from '../study/prepared.ts';
import { progressBar } from './progress-bar.ts';
import type { StudyFlags } from './study-flags.ts';
import { studyFromFlags } from './study-from-flags.ts';
import { forCommandLine, say, sayWarnings } from './wording.ts';

export interface RunFlags extends StudyFlags {
  out: string;
  threads?: number;
  memory?: number;
}

/** In plain ASCII, and without centimetres, unlike the window's lengths. */
const length = (m: number): string =>
  m < 1 ? `${rounded(m * 1e3, 2)} mm` : m < 1e3 ? `${rounded(m, 2)} m` : `${rounded(m / 1e3, 2)} km`;

function sourceLine({ name, patches, maxSlipM, mw, statedMw, rigidityGPa }: SourceOverview<unknown>): string {
  const parts = [
    `${withCommas(patches.length)} ${patches.length === 1 ? 'patch' : 'patches'}`,
    `slip up to ${length(maxSlipM)}`,
    mw !== undefined && `Mw ${mw.toFixed(2)} at the medium's ${rounded(rigidityGPa!, 2)} GPa`,
    statedMw !== undefined && `Mw ${statedMw.toFixed(2)} in the file`,
  ];
  return `Source: ${name}: ${parts.filter(Boolean).join(', ')}.`;
}

export function mediumLine({ study: { medium: choice }, overview: { medium }, model }: PreparedStudy): string {
  if (medium.from === 'uniform') {
    const { lambdaGPa = 30, muGPa = 30 } = choice.kind === 'uniform' ? choice : {};
    return `Medium: uniform, λ = ${lambdaGPa} GPa and μ = ${muGPa} GPa${choice.kind === 'auto' ? ', as none was given' : ''}.`;
  }
  if (medium.from === 'source') return `Medium: ${model ? 'the moduli in ' : ''}${medium.name}, as no other was given.`;
  const share = ({ name, coverage = 0 }: { name: string; coverage?: number }): string =>
    `${name} (${Math.round(100 * coverage)}% of the slip)`;
  if (medium.parts) return `Medium: ${medium.parts.map(share).join(' over ')}.`;
  const coverage =
    medium.coverage === undefined ? '' : `, which covers ${Math.floor(100 * medium.coverage)}% of the slip`;
  return `Medium: ${medium.name}${coverage}.`;
}

function progressText({ level, cells, memoryBytes, errorEstimate }: SolveProgress): string {
  const error = errorEstimate ? `, ± ${length(errorEstimate.max)}` : '';
  return `level ${level}, ${withCommas(cells)} cells, ${Math.round(memoryBytes / MIB)} MiB${error}`;
}

function misfitText({ rows, rmsM, varianceReduction, correlation }: Misfit): string {
  const parts = [
    `${withCommas(rows)} rows`,
    rmsM !== undefined && `rms ${length(rmsM)}`,
    varianceReduction !== undefined && `variance reduction ${(100 * varianceReduction).toFixed(1)}%`,
    correlation !== undefined && `correlation ${correlation.toFixed(3)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function report(summary: RunSummary, folder: string): void {
  const { cells, finestCellM, errorEstimate, seconds, files, filesWithRoughStress, observations } = summary;
  for (const { name, misfit, uniformMisfit } of observations) {
    say(`Misfit to ${name}: ${misfitText(misfit)}.`);
    if (uniformMisfit) say(`  In a uniform half-space: ${misfitText(uniformMisfit)}.`);
  }
  const beyond = errorEstimate.beyondKm > 0 ? ` beyond ${length(errorEstimate.beyondKm * 1e3)} from a fault` : '';
  const error = Number.isFinite(errorEstimate.maxM) ? ` Estimated error: ${length(errorEstimate.maxM)}${beyond}.` : '';
  say(`Solved on ${withCommas(cells)} cells, the finest ${length(finestCellM)} wide.${error}`);
  if (errorEstimate.stress) {
    const { maxMPa, share = NaN } = errorEstimate.stress;
    const local = `${rounded(100 * share, 2)}% of the local stress at 95% of places`;
    say(`Estimated error in stress: ${rounded(maxMPa, 2)} MPa at most${beyond}, and ${local}.`);
  }
  if (filesWithRoughStress.length) {
    say(`Stress and strain are rough in ${filesWithRoughStress.join(', ')}: the mesh was not refined for all of them.`);
  }
  say(`Wrote ${[...files, 'summary.json'].join(', ')} to ${folder} after ${seconds.toFixed(1)} s.`);
}

export async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const study = await studyFromFlags(file, flags);
  const bar = progressBar();
  let warned: string[] = [];
  const summary = await runToFolder(study, flags.out, {
    studyPath: file,
    wording: forCommandLine,
    threads: flags.threads,
    memoryBudgetBytes: flags.memory,
    onPrepared(prepared) {
      const { sources, mw } = prepared.overview;
      sources.map(sourceLine).forEach(say);
      if (sources.length > 1 && mw !== undefined) say(`Together: Mw ${mw.toFixed(2)}.`);
      say(mediumLine(prepared));
      warned = prepared.overview.warnings.map(forCommandLine);
      sayWarnings(warned);
    },
    onProgress: (progress) => bar.update(progress.fraction, progressText(progress), `${progress.cells}`),
    onWrite: ({ file: name, fraction }) => process.stderr.isTTY && bar.update(fraction, `writing ${name}`),
  }).finally(bar.clear);
  sayWarnings(summary.warnings, warned);
  report(summary, flags.out);
}

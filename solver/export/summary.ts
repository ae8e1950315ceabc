import type { SolveReport } from '../amr/index.ts';
import { about, nameSome, placedCause, type Message, type Wording } from '../base/message.ts';
import type { Misfit } from '../fields/misfit.ts';
import type { StressEstimate } from '../results/expected-error.ts';
import { compareObservations } from '../results/observed.ts';
import type { SourceOverview, SourceSize } from '../sources/overview.ts';
import type { MediumOverview, StudyOverview } from '../study/overview.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { Study } from '../study/study.ts';
import { PROGRAM } from './provenance.ts';

interface Accuracy {
  /** On all levels. */
  cells: number;
  finestCellM: number;
  /** The largest displacement error expected in what was asked for, at least `beyondKm` from any fault. */
  errorEstimate: {
    maxM: number;
    beyondKm: number;
    /** The same for stress, wherever it was asked for. */
    stress?: StressEstimate;
  };
}

type SourceSummary = Omit<SourceOverview, 'index' | 'patches' | 'warnings' | 'hasOwnMedium' | 'regionalAxes'> & {
  patches: number;
};

/** What summary.json holds. Later releases may add to it; one that changes a meaning raises the version. */
export interface Summary extends Accuracy, SourceSize {
  format: 'slipfield-summary';
  version: 1;
  program: string;
  /** The time in the solver. In summary.json, that of the whole run. */
  seconds: number;
  warnings: string[];
  accuracy: Study['accuracy'];
  origin?: StudyOverview['origin'];
  frame: string;
  sources: SourceSummary[];
  medium: Pick<MediumOverview, 'name' | 'from' | 'coverage' | 'parts'>;
  observations: { name: string; kind: 'gnss' | 'los'; misfit: Misfit; uniformMisfit?: Misfit }[];
  /** The solve in a uniform half-space, if there was one. */
  uniform?: Accuracy & { mw?: number };
  solver: Pick<SolveReport, 'cellsByLevel' | 'secondsByPhase' | 'memoryBytes' | 'threads' | 'residuals'>;
}

const accuracyOf = ({ cells, finestCell, errorEstimate: { max, faultDistance, stress } }: SolveReport): Accuracy => ({
  cells,
  finestCellM: finestCell * 1e3,
  errorEstimate: {
    maxM: max,
    beyondKm: faultDistance,
    ...(stress && { stress: { maxMPa: stress.max, share: stress.share } }),
  },
});

function sourceSummary(source: SourceOverview<unknown>): SourceSummary {
  const { name, format, patches, maxSlipM, potencyM3, momentNm, mw, rigidityGPa, statedMw } = source;
  return { name, format, patches: patches.length, maxSlipM, potencyM3, momentNm, mw, rigidityGPa, statedMw };
}

function outsideWarnings({ prepared: { points }, solution }: SolvedStudy): Message[] {
  if (!points) return [];
  const levels = solution.level(points.sites.xyz);
  const lines = points.rows.filter((_, i) => Number.isNaN(levels[i])).map(({ line }) => line);
  return lines.length
    ? [{ cause: `${nameSome('point', lines)} outside the solved region, with NaN for every field.` }]
    : [];
}

export function summarise(solved: SolvedStudy, wording: Wording = placedCause): Summary {
  const { prepared, solution, uniform } = solved;
  const { origin, sources, medium, potencyM3, momentNm, mw, rigidityGPa, uniformMw, warnings } = prepared.overview;
  const { cellsByLevel, secondsByPhase, memoryBytes, threads, residuals } = solution.report;
  const comparisons = compareObservations(solved);
  const second = uniform && uniform !== solution ? uniform.report.warnings : [];
  return {
    format: 'slipfield-summary',
    version: 1,
    program: PROGRAM,
    ...accuracyOf(solution.report),
    seconds: Object.values(secondsByPhase).reduce((a, b) => a + b, 0),
    warnings: [
      ...warnings,
      ...solution.report.warnings,
      ...second.map((warning) => about('In the uniform half-space', warning)),
      ...outsideWarnings(solved),
      ...comparisons.flatMap(({ name, warnings: all, index }) =>
        all.slice(prepared.observations[index].data.warnings.length).map((warning) => about(name, warning)),
      ),
    ].map(wording),
    accuracy: prepared.study.accuracy,
    origin,
    frame: prepared.frame.description,
    potencyM3,
    momentNm,
    mw,
    rigidityGPa,
    sources: sources.map(sourceSummary),
    medium: { name: medium.name, from: medium.from, coverage: medium.coverage, parts: medium.parts },
    observations: comparisons.map(({ name, model, uniform: other }) => ({
      name,
      kind: model.kind,
      misfit: model.misfit,
      uniformMisfit: other?.misfit,
    })),
    uniform: uniform && { ...accuracyOf(uniform.report), mw: uniformMw },
    solver: { cellsByLevel, secondsByPhase, memoryBytes, threads, residuals },
  };
}

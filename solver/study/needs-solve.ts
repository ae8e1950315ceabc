/** The one place that decides whether an edited study needs a new solve. */
import { sourceFiles } from '../sources/kinds.ts';
import { inputStamps, mediumFiles } from './inputs.ts';
import { wantsUniform } from './outputs.ts';
import { prepareStudy } from './prepare.ts';
import type { PreparedStudy } from './prepared.ts';
import { coveringTarget, resolutionFor, type SolvedStudy } from './resolution.ts';
import { activeSources, type Study } from './study.ts';

/** What it takes to answer a study: no solve, one in the uniform half-space, or a whole new one. */
export type Needs = 'nothing' | 'uniform' | 'solve';

type StampedStudy = Pick<PreparedStudy, 'study' | 'stamps'>;

/** The same for two studies that pose the same elastic problem at the same accuracy, from files that are unchanged. */
export function problemKey({ study, stamps }: StampedStudy): string {
  const sources = activeSources(study);
  const files = [...(study.model ? [study.model] : []), ...sources.flatMap(sourceFiles), ...mediumFiles(study)];
  const contents = files.map(({ path, options }) => [stamps.get(path), options ?? {}]);
  // Files count by their stamps alone, so that saving a study, which adds checksums, changes nothing.
  const matters = (key: string, value: unknown): unknown =>
    ['name', 'disabled', 'file', 'moreFiles'].includes(key) ? undefined : value;
  const ordered = (part: object): unknown => Object.entries(JSON.parse(JSON.stringify(part, matters)) as object).sort();
  return JSON.stringify([contents, [...sources, study.medium, study.accuracy, study.origin ?? {}].map(ordered)]);
}

/** Whether a solution answers an edited study. Where it does, that study comes back prepared. */
export async function whatIsNeeded(
  solved: SolvedStudy,
  study: Study,
): Promise<{ needs: Needs; prepared?: PreparedStudy }> {
  const solvedKey = problemKey(solved.prepared);
  // This comes first because it parses no file, and another medium can take many seconds to read.
  if (problemKey({ study, stamps: await inputStamps(study) }) !== solvedKey) return { needs: 'solve' };
  const prepared = await prepareStudy(study);
  const { targets } = await resolutionFor(prepared);
  const same = problemKey(prepared) === solvedKey && prepared.frame.description === solved.prepared.frame.description;
  if (!same || targets.some((want) => coveringTarget(solved, want) === undefined)) return { needs: 'solve' };
  return { needs: wantsUniform(prepared) && !solved.uniform ? 'uniform' : 'nothing', prepared };
}

/** Whether one solution gives the same answers for both. An edit or a file changed on disk may alter them; the view cannot. */
export function giveSameAnswers(a: StampedStudy, b: StampedStudy): boolean {
  const key = ({ study, stamps }: StampedStudy): string => JSON.stringify([{ ...study, view: undefined }, [...stamps]]);
  return key(a) === key(b);
}

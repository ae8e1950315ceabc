import { InputError } from '../base/input-error.ts';
import { QUERY_DEPTH_KM, queryPoints, type QueryRegion } from '../earth/query-points.ts';
import { writeWholeFile } from '../files/write.ts';
import { checkedExtent } from '../study/extent.ts';
import { refuseToReplaceInput } from '../study/inputs.ts';
import { prepareStudy } from '../study/prepare.ts';
import type { StudyFlags } from './study-flags.ts';
import { studyFromFlags } from './study-from-flags.ts';

export interface QueryPointsFlags extends Pick<StudyFlags, 'slip' | 'origin' | 'extent'> {
  out: string;
  maxDepth?: number;
  spacing?: number;
}

async function regionOfStudy(path: string | undefined, { slip, origin, out }: QueryPointsFlags): Promise<QueryRegion> {
  if (path === undefined && !slip) throw new InputError('Give a study, a slip model (--slip) or a region (--extent).');
  const study = await studyFromFlags(path, { slip, origin });
  await refuseToReplaceInput(study, out);
  // The medium may be the very file that these points are for.
  const { overview } = await prepareStudy({ ...study, medium: { kind: 'uniform' } });
  if (!overview.origin || !overview.extent || !overview.box)
    throw new InputError('The source has no place on Earth. Give its origin (--origin LON,LAT).');
  return { extent: overview.extent, maxDepthKm: Math.max(QUERY_DEPTH_KM, overview.box.depthKm[1]) };
}

export async function writeQueryPoints(path: string | undefined, flags: QueryPointsFlags): Promise<void> {
  const { out, extent, slip, maxDepth, spacing } = flags;
  const region = extent && path === undefined && !slip ? { extent } : await regionOfStudy(path, flags);
  const text = queryPoints({
    extent: checkedExtent(extent ?? region.extent, true),
    maxDepthKm: maxDepth ?? region.maxDepthKm,
    spacingKm: spacing,
  });
  await writeWholeFile(out, text);
  console.error(
    [
      `Wrote longitude, latitude and depth in metres to ${out}. Feed it to one of these:`,
      '  vx_lite -m MODEL_FOLDER -z dep < POINTS > medium.txt',
      '  ucvm_query -f ucvm.conf -m cvmh -c gd < POINTS > medium.txt',
      'Then run with: --medium medium.txt --medium-option vertical=depth',
    ].join('\n'),
  );
}

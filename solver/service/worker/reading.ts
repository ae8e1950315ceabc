/** The requests that need no solution. Readers load when first used, so that a solver starts without them. */
import { queryPoints } from '../../earth/query-points.ts';
import { writeWholeFile } from '../../files/write.ts';
import { sampleRaster } from '../../results/sample-fields.ts';
import { prepareStudy } from '../../study/prepare.ts';
import type { Handlers } from '../platform.ts';
import type { readerRequests } from '../requests.ts';
import { forWindow, overviewForWindow, withWarningsWorded } from '../wording.ts';

export const readingHandlers: Handlers<keyof typeof readerRequests> = {
  inspect: async ({ path, options, ...settings }) =>
    (await import('../../inspect/inspect.ts')).inspectFile(path, options, { ...settings, wording: forWindow }),
  prepare: async ({ study }) => overviewForWindow((await prepareStudy(study)).overview),
  traces: async ({ study }) =>
    (await (await import('../../results/trace-layers.ts')).traceLayers(study)).map(withWarningsWorded),
  mediumRaster: async ({ study, raster }) => sampleRaster({ prepared: await prepareStudy(study) }, raster),
  queryPoints: ({ path, ...region }) => writeWholeFile(path, queryPoints(region)),
};

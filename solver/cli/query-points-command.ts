import type { Command } from 'commander';
import * as parse from './flag-values.ts';
import type { QueryPointsFlags } from './query-points.ts';
import { addFileFlag } from './study-flags.ts';

export function addQueryPointsCommand(program: Command): void {
  const command = program
    .command('query-points')
    .description('write the points at which to query CVM-H with vx_lite or ucvm_query')
    .argument('[study]', 'a STUDY.slipfield.json')
    .requiredOption('--out <file>', 'where to write');
  addFileFlag(command, 'slip', 'cover this slip model; repeats');
  command
    .option('--origin <lon,lat>', 'where the zero of a model in local kilometres lies', parse.origin)
    .option('--extent <west,south,east,north>', 'cover this region instead', parse.extent)
    .option('--max-depth <km>', '60, or more for a deep source', parse.positive)
    .option('--spacing <km>', 'between columns (default: 150 across the region)', parse.positive)
    .action(async (study: string | undefined, flags: QueryPointsFlags) =>
      (await import('./query-points.ts')).writeQueryPoints(study, flags),
    );
}

import type { Command } from 'commander';
import { bytes, wholeNumber } from './flag-values.ts';
import type { RunFlags } from './run.ts';
import { addAnalysisFlags, addExportFlags, addModelFlags } from './study-flags.ts';

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('solve a slip model, a study or a .input file, and write maps and tables')
    .argument('[file]', 'a STUDY.slipfield.json or a MODEL.input; flags beat what it says')
    .requiredOption('--out <folder>', 'where to write')
    .option('--threads <n>', 'all cores if absent', wholeNumber(1, 256))
    .option('--memory <size>', 'stop refining short of this, such as 2G', bytes)
    .action(async (file: string | undefined, flags: RunFlags) => (await import('./run.ts')).run(file, flags));
  addModelFlags(command);
  addAnalysisFlags(command);
  addExportFlags(command);
}

import { Option, type Command } from 'commander';
import type { BatchFlags } from './batch.ts';
import { bytes, look, wholeNumber } from './flag-values.ts';
import type { GreensFlags } from './greens.ts';
import { addAnalysisFlags, addExportFlags, addFileFlag, addModelFlags } from './study-flags.ts';
import { expandWildcards } from './wildcards.ts';

function jobCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .requiredOption('--out <folder>', 'where to write; the same command resumes there')
    .option('--threads <n>', 'all cores if absent; under Slurm, one for each job', wholeNumber(1, 256))
    .option('--memory <size>', 'stop refining short of this, such as 2G', bytes);
}

function addSlurmFlags(command: Command): void {
  command
    .optionsGroup('Slurm:')
    .option('--slurm', 'submit the tasks with sbatch, as a job array and a merge job')
    .option('--jobs <n>', 'the most jobs in the array (default: 50)', wholeNumber(1, 100_000))
    .option('--partition <name>', 'passed to sbatch')
    .option('--account <name>', 'passed to sbatch')
    .option('--time <limit>', 'passed to sbatch, for each job')
    .option('--mem <size>', 'passed to sbatch, for each job (default: --memory plus 512M)');
}

export function addJobCommands(program: Command): void {
  const greens = jobCommand(program, 'greens', 'write the matrix from unit slip on each patch to each station')
    .argument('[study]', 'a STUDY.slipfield.json; flags beat what it says')
    .addOption(new Option('--route <route>', 'the one with fewer solves if absent').choices(['direct', 'reciprocal']))
    .action(async (file: string | undefined, flags: GreensFlags) => (await import('./greens.ts')).greens(file, flags));
  addModelFlags(greens);
  greens.optionsGroup('Geodesy:');
  addFileFlag(greens, 'observations', 'take stations, and look directions, from GNSS or line-of-sight offsets');
  greens.option(
    '--look <heading,incidence[,left]|east,north,up>',
    'also write the matrix along this line of sight',
    look,
  );
  addSlurmFlags(greens);

  const batch = jobCommand(program, 'batch', 'run many studies, or one over a list of slip models or media')
    .argument('[files...]', 'studies or .input files; flags beat what they say', expandWildcards)
    .option('--each-slip <files...>', 'run once with each slip model', expandWildcards)
    .option('--each-medium <files...>', 'run once with each medium, of which one may be uniform', expandWildcards)
    .action(async (files: string[], flags: BatchFlags) => (await import('./batch.ts')).batch(files, flags));
  for (const addFlags of [addModelFlags, addAnalysisFlags, addExportFlags, addSlurmFlags]) addFlags(batch);

  // What the scripts that --slurm writes call.
  program
    .command('work', { hidden: true })
    .argument('<plan>')
    .argument('<share>')
    .action(async (plan: string, share: string) => (await import('./jobs.ts')).work(plan, share));
}

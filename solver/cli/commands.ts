/** Every command and its flags. What a command does is loaded only when it is run, which keeps start-up short. */
import { Option, type Command } from 'commander';
import type { BatchFlags } from './batch.ts';
import type { GreensFlags } from './greens.ts';
import type { InspectFlags } from './inspect.ts';
import type { QueryPointsFlags } from './query-points.ts';
import type { RunFlags } from './run.ts';
import type { ServeOptions } from './serve/serve.ts';
import { addAnalysisFlags, addExportFlags, addFileFlag, addModelFlags, originFlag } from './study-flags.ts';
import { expandWildcards } from './wildcards.ts';
import * as parse from './flag-values.ts';

function solvingCommand(program: Command, name: string, description: string): Command {
  const isJob = name !== 'run';
  return program
    .command(name)
    .description(description)
    .requiredOption('--out <folder>', `where to write${isJob ? '; the same command resumes there' : ''}`)
    .option(
      '--threads <n>',
      `all cores if absent${isJob ? '; under Slurm, one for each job' : ''}`,
      parse.wholeNumber(1, 256),
    )
    .option('--memory <size>', 'stop refining short of this, such as 2G', parse.bytes);
}

function addSlurmFlags(command: Command): void {
  command
    .optionsGroup('Slurm:')
    .option('--slurm', 'submit the tasks with sbatch, as a job array and a merge job')
    .option('--jobs <n>', 'the most jobs in the array (default: 50)', parse.wholeNumber(1, 100_000))
    .option('--partition <name>', 'passed to sbatch')
    .option('--account <name>', 'passed to sbatch')
    .option('--time <limit>', 'passed to sbatch, for each job')
    .option('--mem <size>', 'passed to sbatch, for each job (default: --memory plus 512M)');
}

function addSolvingCommands(program: Command): void {
  const run = solvingCommand(program, 'run', 'solve a slip model, a study or a .input file, and write maps and tables')
    .argument('[file]', 'a STUDY.slipfield.json or a MODEL.input; flags beat what it says')
    .action(async (file: string | undefined, flags: RunFlags) => (await import('./run.ts')).run(file, flags));
  for (const addFlags of [addModelFlags, addAnalysisFlags, addExportFlags]) addFlags(run);

  const greens = solvingCommand(program, 'greens', 'write the matrix from unit slip on each patch to each station')
    .argument('[study]', 'a STUDY.slipfield.json; flags beat what it says')
    .addOption(new Option('--route <route>', 'the one with fewer solves if absent').choices(['direct', 'reciprocal']))
    .action(async (file: string | undefined, flags: GreensFlags) => (await import('./greens.ts')).greens(file, flags));
  addModelFlags(greens);
  greens.optionsGroup('Geodesy:');
  addFileFlag(greens, 'observations', 'take stations, and look directions, from GNSS or line-of-sight offsets');
  greens.option(
    '--look <heading,incidence[,left]|east,north,up>',
    'also write the matrix along this line of sight',
    parse.look,
  );
  addSlurmFlags(greens);

  const batch = solvingCommand(program, 'batch', 'run many studies, or one over a list of slip models or media')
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

export function addCommands(program: Command): void {
  addSolvingCommands(program);

  program
    .command('inspect')
    .description('say what a file is: its format, extent, size and warnings')
    .argument('<file>', 'a slip model, fault mesh, traces, velocity model, observations, study or .input file')
    .option('--json', 'print JSON')
    .option(
      '--option <key=value>',
      'answer what the file leaves open; may be repeated',
      parse.repeated(parse.readOption),
    )
    .action(async (file: string, flags: InspectFlags) => (await import('./inspect.ts')).inspect(file, flags));

  const query = program
    .command('query-points')
    .description('write the points at which to query CVM-H with vx_lite or ucvm_query')
    .argument('[study]', 'a STUDY.slipfield.json')
    .requiredOption('--out <file>', 'where to write');
  addFileFlag(query, 'slip', 'cover this slip model; repeats');
  query
    .addOption(originFlag())
    .option('--extent <west,south,east,north>', 'cover this region instead', parse.extent)
    .option('--max-depth <km>', '60, or more for a deep source', parse.positive)
    .option('--spacing <km>', 'between columns (default: 150 across the region)', parse.positive)
    .action(async (study: string | undefined, flags: QueryPointsFlags) =>
      (await import('./query-points.ts')).writeQueryPoints(study, flags),
    );

  program
    .command('verify')
    .description("check the solver against exact solutions and the paper's figures")
    .option('--threads <n>', 'all cores if absent', parse.wholeNumber(1, 256))
    .action(async ({ threads }: { threads?: number }) => (await import('./verify.ts')).verifyAll(threads));

  program
    .command('serve')
    .description('host the app for a browser, on this machine or through ssh')
    .argument(
      '[paths...]',
      'files to open, and folders in which the app may open files and save studies',
      expandWildcards,
    )
    .option('--port <number>', 'the port on 127.0.0.1 (default: any that is free)')
    .option('--open', 'open the app in the default browser')
    .action(async (paths: string[], options: ServeOptions) => (await import('./serve/serve.ts')).serve(paths, options));
}

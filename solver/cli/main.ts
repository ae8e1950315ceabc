import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { InputError } from '../base/input-error.ts';
import { stackIfUnexpected } from '../base/run-failure.ts';
import { addJobCommands } from './job-commands.ts';
import { addInspectCommand } from './inspect-command.ts';
import { addQueryPointsCommand } from './query-points-command.ts';
import { addRunCommand } from './run-command.ts';
import { addServeCommand } from './serve-command.ts';
import { addVerifyCommand } from './verify-command.ts';

const program = new Command('slipfield').description(manifest.description).version(manifest.version).exitOverride();
addRunCommand(program);
addJobCommands(program);
addInspectCommand(program);
addQueryPointsCommand(program);
addVerifyCommand(program);
addServeCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`slipfield: ${error instanceof Error ? error.message : String(error)}`);
    const stack = stackIfUnexpected(error);
    if (stack) console.error(stack);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}

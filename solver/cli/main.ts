import { Command, CommanderError } from 'commander';
import { failureOf, isBadInput, stackToShow } from '../failure.ts';
import { endWithParent, needsRestart, restartUnfenced } from './address-limit.ts';
import { addCommands } from './commands.ts';
import { forCommandLine, sayStack } from './wording.ts';
import manifest from '../../package.json' with { type: 'json' };

const program = new Command('slipfield').description(manifest.description).version(manifest.version).exitOverride();
addCommands(program);
endWithParent();

try {
  await (needsRestart() ? restartUnfenced() : program.parseAsync());
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const failure = failureOf(error, forCommandLine);
    console.error(`slipfield: ${failure.message}`);
    sayStack(stackToShow(error));
    process.exitCode = isBadInput(failure) ? 2 : 1;
  }
}

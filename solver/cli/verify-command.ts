import type { Command } from 'commander';
import { wholeNumber } from './flag-values.ts';

export function addVerifyCommand(program: Command): void {
  program
    .command('verify')
    .description("check the solver against exact solutions and the paper's figures")
    .option('--threads <n>', 'all cores if absent', wholeNumber(1, 256))
    .action(async ({ threads }: { threads?: number }) => {
      const { verificationChecks } = await import('../verify/checks.ts');
      await (await import('./verify.ts')).verify(verificationChecks(), threads);
    });
}

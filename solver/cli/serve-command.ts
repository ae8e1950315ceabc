import type { Command } from 'commander';
import type { ServeOptions } from './serve/serve.ts';
import { expandWildcards } from './wildcards.ts';

export function addServeCommand(program: Command): void {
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

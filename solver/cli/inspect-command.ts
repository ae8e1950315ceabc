import type { Command } from 'commander';
import type { Description } from '../inspect/description.ts';
import { readOption, repeated } from './flag-values.ts';
import { forCommandLine } from './wording.ts';

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('say what a file is: its format, extent, size and warnings')
    .argument('<file>', 'a slip model, fault mesh, traces, velocity model, observations, study or .input file')
    .option('--json', 'print JSON')
    .option('--option <key=value>', 'answer what the file leaves open; may be repeated', repeated(readOption))
    .action(async (file: string, flags: { json?: boolean; option?: [string, string][] }) => {
      const { inspectFile } = await import('../inspect/inspect.ts');
      const description = await inspectFile(file, Object.fromEntries(flags.option ?? []), {
        geometryOnly: true,
        wording: forCommandLine,
      });
      console.log(flags.json ? JSON.stringify(description, null, 2) : forPeople(description));
    });
}

function forPeople({ name, title, facts, warnings }: Description): string {
  const rows = [{ label: 'Format', value: title }, ...facts, ...warnings.map((value) => ({ label: 'Warning', value }))];
  const width = Math.max(...rows.map(({ label }) => label.length));
  const lines = [name, ...rows.map(({ label, value }) => `  ${label.padEnd(width)}  ${value}`)];
  // Names come from files, and must not steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

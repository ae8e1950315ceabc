import { inspectFile } from '../inspect/inspect.ts';
import type { Inspection } from '../inspect/inspection.ts';
import { forCommandLine } from './wording.ts';

export interface InspectFlags {
  json?: boolean;
  option?: [string, string][];
}

export async function inspect(file: string, { json, option = [] }: InspectFlags): Promise<void> {
  const found = await inspectFile(file, Object.fromEntries(option), { geometryOnly: true, wording: forCommandLine });
  console.log(json ? JSON.stringify(found, null, 2) : forPeople(found));
}

function forPeople({ name, title, facts, warnings }: Inspection): string {
  const rows = [{ label: 'Format', value: title }, ...facts, ...warnings.map((value) => ({ label: 'Warning', value }))];
  const width = Math.max(...rows.map(({ label }) => label.length));
  const lines = [name, ...rows.map(({ label, value }) => `  ${label.padEnd(width)}  ${value}`)];
  // Names come from files, and must not steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { describeMedium, type MediumDescription } from '../../earth/describe-medium.ts';
import { withSenseChecked } from '../../earth/medium-sense.ts';
import type { Medium } from '../../earth/medium.ts';
import { readTextFile } from '../text/file.ts';
import { peek } from '../text/head.ts';
import { namingUnusedOptions } from '../watched-options.ts';
import { assemble } from './assemble.ts';
import { collect, type Meaning } from './collect.ts';
import { queryLayout, queryOutput } from './cvmh-query.ts';
import type { RowSource } from './fields.ts';
import { layerFile, layerFormat } from './layer-files.ts';
import { MediumSamples } from './samples.ts';
import { containerOf, CRUST1_PART, sniffMedium, type Container } from './sniff.ts';
import { parseHead } from './stream-table.ts';
import { explorerTable, geoCsv, headerValues, isExplorer, isGeoCsv, plainTable } from './text-table.ts';

const AS_BACKGROUND = 'To lay one model over another, give the wider one as the background.';

/** Several paths, or a folder, are the parts of one model, such as a stack of slices. */
export async function readMedium(paths: readonly string[], options: ReadOptions = {}): Promise<Medium> {
  const medium = await readChecked(paths, options).catch((error) => layersOfSlipFile(paths, options, error));
  const reason = whyIncomplete(medium);
  if (reason) throw new InputError(reason, { file: paths[0] });
  return medium;
}

/** Describes a single slice too, with a warning, although that cannot serve as a medium. */
export async function inspectMedium(
  paths: readonly string[],
  options: ReadOptions = {},
  keep?: (usable: Medium) => Promise<unknown>,
): Promise<MediumDescription> {
  const medium = await readChecked(paths, options);
  const description = describeMedium(medium);
  const reason = whyIncomplete(medium);
  if (!reason) await keep?.(medium);
  return reason ? { ...description, warnings: [{ cause: reason }, ...description.warnings] } : description;
}

/** A slip model named as the medium lends its own layers. For any other file, the error stands. */
async function layersOfSlipFile(paths: readonly string[], options: ReadOptions, error: unknown): Promise<Medium> {
  const [file] = paths;
  const head =
    paths.length === 1 && error instanceof InputError ? await peek(file, options).catch(() => undefined) : undefined;
  if (!head || (await sniffMedium(file, options)) || !(await import('../slip/sniff.ts')).sniffSlip(head)) throw error;
  const { medium } = await (await import('../slip/read-slip-model.ts')).readFaults(file, options);
  if (!medium) throw new InputError('This is a slip model, and it has no layers of its own.', { file });
  return medium;
}

const whyIncomplete = ({ kind, depthKm }: Medium): string | undefined =>
  kind === 'grid' && depthKm.length === 1
    ? `This is one horizontal slice, at a depth of ${depthKm[0]} km. A medium needs a stack of them: give the files together, or their folder.`
    : undefined;

const readChecked = (paths: readonly string[], given: ReadOptions): Promise<Medium> =>
  namingUnusedOptions(given, async (options) => withSenseChecked(await readParts(paths, options)));

async function readParts(paths: readonly string[], options: ReadOptions): Promise<Medium> {
  const files = (await Promise.all(paths.map(filesAt))).flat();
  if (!files.length) throw new InputError('No file is named for the medium.');
  const samples = new MediumSamples();
  const warnings = new Map<string, Message>();
  let first: (Meaning & { format: string }) | undefined;
  for (const file of files) {
    const head = await containerOf(file, options);
    if (head === 'crust1') {
      if (files.every((other) => other === file || CRUST1_PART.test(other)))
        return (await import('./crust1.ts')).readCrust1(file);
      throw new InputError(`CRUST1.0 is a whole medium, and cannot be joined to other files. ${AS_BACKGROUND}`, {
        file,
        setting: 'background',
      });
    }
    const source = await openSource(file, head, options);
    const meaning = await collect(source, options, samples);
    for (const warning of source.warnings) warnings.set(warning.cause, warning);
    if (first && (meaning.plane === 'none' || signature(meaning) !== signature(first)))
      throw new InputError(
        `This cannot be joined to ${basename(files[0])}. The parts of a medium need positions, in one coordinate system, and the same kind of values. ${AS_BACKGROUND}`,
        { file, setting: 'background' },
      );
    first ??= { ...meaning, format: source.format };
  }
  const name = basename(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
  return { ...assemble(name, samples, first as Meaning, [...warnings.values()]), format: first?.format };
}

const signature = ({ plane, properties }: Meaning): string =>
  `${typeof plane === 'object' ? plane.definition : plane} ${properties}`;

async function filesAt(path: string): Promise<string[]> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [path];
  const names = await readdir(path).catch(() => []);
  const files: string[] = [];
  for (const name of names.filter((entry) => !entry.startsWith('.')).sort())
    if (await sniffMedium(join(path, name))) files.push(join(path, name));
  if (!files.length) throw new InputError('There is no velocity model in this folder.', { file: path });
  return files;
}

async function openSource(file: string, head: Exclude<Container, 'crust1'>, options: ReadOptions): Promise<RowSource> {
  if (head === 'netcdf') return (await import('./netcdf.ts')).netcdfVolume(file, options);
  if (head === 'voxet') return (await import('./voxet.ts')).voxet(file);
  if (head === 'ucvm-plot') return (await import('./ucvm-plot.ts')).ucvmPlot(file);

  const header = headerValues(head);
  if (isGeoCsv(header)) return geoCsv(parseHead(head, options), header, options);
  if (isExplorer(header)) return explorerTable(parseHead(head, options), header, options);
  const layers = options.columns === undefined ? layerFormat(head) : undefined;
  if (layers) return layerFile(await readTextFile(file, options), layers, options);
  const table = parseHead(head, options);
  const query = options.columns === undefined ? queryLayout(table) : undefined;
  return query ? queryOutput(table, query, options) : plainTable(table, options);
}

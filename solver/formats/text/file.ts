import { open, readFile, stat } from 'node:fs/promises';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { checkSize, LIMITS } from '../limits.ts';
import { encodingOption } from './code-pages.ts';
import { decodeLines, type TextFile } from './decode.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  ENOTDIR: 'There is no such file.',
  ENAMETOOLONG: 'There is no such file.',
  EACCES: 'You do not have permission to read this file.',
  EPERM: 'You do not have permission to read this file.',
  EBUSY: 'Another program has locked this file.',
};

function refuse(file: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new InputError(CAUSES[error.code ?? ''] ?? `The file cannot be read (${error.code}).`, { file });
  };
}

/** The size in bytes of an input, which must be an ordinary file with something in it. */
export async function inputSize(file: string): Promise<number> {
  const status = await stat(file).catch(refuse(file));
  if (status.isDirectory()) throw new InputError('This is a folder, not a file.', { file });
  if (!status.isFile()) throw new InputError('This is not an ordinary file.', { file });
  if (status.size === 0) throw new InputError('The file is empty.', { file });
  return status.size;
}

export async function readInputBytes(file: string, limitBytes: number = LIMITS.fileBytes): Promise<Uint8Array> {
  checkSize(await inputSize(file), limitBytes, 'The file', { file });
  return readFile(file).catch(refuse(file));
}

async function readPart(file: string, from: number, bytes: number): Promise<Uint8Array> {
  const part = new Uint8Array(Math.min(bytes, await inputSize(file)));
  const handle = await open(file).catch(refuse(file));
  try {
    const { bytesRead } = await handle.read(part, 0, part.length, from).catch(refuse(file));
    return part.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** The start of a file of any size, for telling its format. */
export const readHead = (file: string, bytes = 1 << 16): Promise<Uint8Array> => readPart(file, 0, bytes);

const TAIL_BYTES = 1 << 16;

/** Whether this is an .xlsx workbook: a zip archive whose directory, at its end, lists one. */
async function isWorkbook(file: string): Promise<boolean> {
  if (Buffer.from(await readHead(file, 4)).toString('latin1') !== 'PK\x03\x04') return false;
  const tail = await readPart(file, Math.max(0, (await inputSize(file)) - TAIL_BYTES), TAIL_BYTES);
  return Buffer.from(tail).includes('xl/workbook.xml');
}

/** A workbook's sheet as UTF-8 text. Nothing for any other file. */
export async function sheetBytes(file: string, options: ReadOptions): Promise<Uint8Array | undefined> {
  if (!(await isWorkbook(file))) return undefined;
  const { sheetText } = await import('./workbook.ts');
  return Buffer.from(await sheetText(await readInputBytes(file), file, options));
}

/** The start of a file, or of a workbook's sheet. */
export const readTextHead = async (file: string, options: ReadOptions, bytes: number): Promise<Uint8Array> =>
  (await sheetBytes(file, options))?.subarray(0, bytes) ?? readHead(file, bytes);

export async function readTextFile(file: string, options: ReadOptions = {}): Promise<TextFile> {
  const bytes = (await sheetBytes(file, options)) ?? (await readInputBytes(file));
  return decodeLines(bytes, file, encodingOption(options, file));
}

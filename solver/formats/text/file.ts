import { open, readFile, stat } from 'node:fs/promises';
import { InputError } from '../../base/input-error.ts';
import { checkSize, LIMITS } from '../limits.ts';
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

/** The start of a file of any size, for telling its format. */
export async function readHead(file: string, bytes = 1 << 16): Promise<Uint8Array> {
  const head = new Uint8Array(Math.min(bytes, await inputSize(file)));
  const handle = await open(file).catch(refuse(file));
  try {
    const { bytesRead } = await handle.read(head, 0, head.length, 0).catch(refuse(file));
    return head.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

export async function readTextFile(file: string): Promise<TextFile> {
  return decodeLines(await readInputBytes(file), file);
}

/** Typed access to the keys of a block. Each key is removed as it is read, so that those left over can be reported. */
import { InputError } from '../../base/input-error.ts';
import { formatCount } from '../../base/number-text.ts';
import type { InputBlock, InputEntry } from './database.ts';

export function refuse(item: InputBlock | InputEntry, reason: string): never {
  throw new InputError(`${item.name} ${reason}`, item.place());
}

function takeFrom<Item>(items: Map<string, Item>, name: string): Item | undefined {
  const item = items.get(name);
  items.delete(name);
  return item;
}

export const optionalEntry = (block: InputBlock | undefined, name: string): InputEntry | undefined =>
  block && takeFrom(block.entries, name);

export const optionalBlock = (block: InputBlock, name: string): InputBlock | undefined => takeFrom(block.blocks, name);

export const requiredEntry = (block: InputBlock, name: string): InputEntry =>
  optionalEntry(block, name) ?? refuse(block, `has no ${name}.`);

export const requiredBlock = (block: InputBlock, name: string): InputBlock =>
  optionalBlock(block, name) ?? refuse(block, `has no ${name} block.`);

export function numbersOf(entry: InputEntry, count?: number): Float64Array {
  const values = entry.numbers;
  if (entry.others.length > 0) refuse(entry, 'must hold only numbers, without quotes.');
  if (count !== undefined && values.length !== count) {
    refuse(entry, `must hold ${formatCount(count, 'number')}, not ${values.length}.`);
  }
  return values;
}

/** The numbers of an entry, `width` to a row. */
export function rowsOf(entry: InputEntry | undefined, width: number, columns: string): number[][] {
  const values = entry ? numbersOf(entry) : new Float64Array();
  if (entry && values.length % width) {
    refuse(entry, `holds ${values.length} numbers, which is not a whole number of rows of ${width} (${columns}).`);
  }
  return Array.from({ length: values.length / width }, (_, row) => [
    ...values.subarray(row * width, (row + 1) * width),
  ]);
}

export function wholeNumberOf(entry: InputEntry, least: number, most: number): number {
  const [value] = numbersOf(entry, 1);
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(entry, `must be a whole number from ${least} to ${most}, not ${value}.`);
  }
  return value;
}

export function truthOf(entry: InputEntry): boolean {
  const [value, ...more] = entry.others;
  if (typeof value !== 'boolean' || more.length + entry.numbers.length > 0) refuse(entry, 'must be TRUE or FALSE.');
  return value;
}

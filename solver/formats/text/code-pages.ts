/** Text that is not Unicode. Code pages agree on numbers and keywords, and differ in names. */
import { analyse } from 'chardet';
import { InputError, type ReadOptions } from '../../base/input-error.ts';

const WESTERN = 'windows-1252';
const LATIN = [WESTERN, 'windows-1250', 'iso-8859-2', 'windows-1254', 'windows-1257', 'windows-1258'];
/** Windows numbers its code pages, and the standard for decoders knows these by other names. */
const BY_NUMBER: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5', 65001: 'utf-8' };
/** Text of nothing but ASCII and the characters in daily use: the first level of JIS X 0208, and GB 2312. */
const COMMON_JAPANESE = /^(?:[ -~]|[\x81-\x98][@-~\x80-\xfc])+$/;
const COMMON_CHINESE = /^(?:[ -~]|[\xa1-\xf7][\xa1-\xfe])+$/;
/** What the library gives to any short text that an encoding can decode. */
const LEAST_CONFIDENCE = 10;
const SAMPLE_BYTES = 1 << 16;

/** The standard name of an encoding, if it has one. */
export function encodingNamed(name: string): string | undefined {
  const number = /^(?:cp|ansi|windows)?[\s-]*(\d+)$/i.exec(name.trim())?.[1];
  try {
    return new TextDecoder(number ? (BY_NUMBER[number] ?? `windows-${number}`) : name.trim()).encoding;
  } catch {
    return undefined;
  }
}

export function encodingOption({ encoding }: ReadOptions, file: string): string | undefined {
  const known = encoding === undefined ? undefined : encodingNamed(encoding);
  if (encoding === undefined || known) return known;
  const reason =
    'The option encoding names none that is known. Give one such as shift_jis, gbk, euc-kr or windows-1251.';
  throw new InputError(reason, { file });
}

export function decodesCleanly(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** Western text has an accent or a sign here and there. Other scripts, read as Western, are runs of them. */
const looksWestern = (words: string): boolean =>
  !/[\x80-\xff]{3}|[\x81-\x84\x86-\x89\x8b\x8d\x8f\x90\x9b\x9d]|[\x80-\xff][A-Z@[\\\]^_`][\x80-\xbf]|(?<![!-~])[\xb0-\xff][\xa1-\xff](?![a-z])/.test(
    words,
  );

/** The likeliest code page. The words that are plain ASCII say nothing, and would drown the few that do. */
export function guessCodePage(bytes: Uint8Array): string {
  const first = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 100);
  const sample = Buffer.from(bytes.subarray(first, first + SAMPLE_BYTES)).toString('latin1');
  const words = sample.split(/[\0- ,;"]+/).filter((word) => /[\x80-\xff]/.test(word));
  if (looksWestern(words.join(' '))) return WESTERN;
  const text = `${words.join(' ')} `;
  if (COMMON_JAPANESE.test(text)) return 'shift_jis';
  const telling = Buffer.from(text, 'latin1');
  const guesses = analyse(telling)
    .filter(({ name, confidence }) => confidence > LEAST_CONFIDENCE && !/^UTF|^ISO-2022|^ASCII/.test(name))
    .flatMap(({ name }) => encodingNamed(name) ?? []);
  // No language in Latin letters has accents on most of them.
  const latin = 2 * telling.filter((byte) => byte > 0x7f).length < telling.length;
  const guess = guesses.find((name) => (latin || !LATIN.includes(name)) && decodesCleanly(telling, name));
  // The library goes by the commonest words of each language, and a few place names have none of them.
  return guess ?? (COMMON_CHINESE.test(text) ? 'gbk' : latin ? WESTERN : 'windows-1251');
}

export const guessedEncodingNote = (encoding: string): string =>
  `The text is not Unicode, and is read as ${encoding}. If the names look wrong, give the option encoding.`;

import { UserError } from './errors';

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or a Windows code page. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe && bytes[2] === 0 && bytes[3] === 0) {
    throw new UserError('The file is in UTF-32. Save it as UTF-8.');
  }
  return decode(bytes, first, second)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
}

/** Colours, cursor moves, character sets and window titles, as a terminal leaves them in pasted text. */
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]{0,200}(?:\x07|\x1b\\)|\([0-~])/g;

/** The same, for text that may have been copied from a terminal. */
export const decodePasted = (bytes: Uint8Array): string => decodeText(bytes).replace(TERMINAL_CODES, '');

function decode(bytes: Uint8Array, first?: number, second?: number): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 reads this as Latin-1, which has no curly quotes, dashes or euro sign.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

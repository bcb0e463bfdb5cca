import { NO_LOCK, REJECTED, type GaugeOptions, type Heard, type Parser } from './kind';
import { lineParser } from './lines';
import { nmeaFields } from '../protocol/nmea';

// Any instrument that prints a line of text with a number in it, such as a cathodic-protection probe.

const DATE_OR_TIME = /\b\d{1,4}([-/.])\d\d?\1\d{1,4}T?|\d\d?:\d\d(?::\d\d(?:\.\d+)?)?/g;
/** Digits in a word, as in CH1, are no number. A meter may print a space after the sign. */
const NUMBER = /(?:([-−+]) *|(?<![\p{L}\d._]))(\d+(?:\.\d+)?|\.\d+)(e[-+]?\d+)?(?![\d.]*\d)/giu;
const UNIT = /^ *([\p{L}°%][\p{L}°%/]{0,7})(?![\p{L}°%/=:])/u;
/** What a line holds when it is read at the wrong baud rate. */
const NOISE = /[^\P{Cc}\t]/u;
const MOST = 1e12;

/** A comma is a decimal mark in a line with no point, unless it parts the fields. */
const withPoints = (text: string) =>
  !text.includes('.') && (text.includes(';') || text.split(',').length === 2)
    ? text.replace(/(?<=\d),(?=\d)/g, '.')
    : text;

function readLine(line: string, { name, unit, after, place }: GaugeOptions): Heard[] {
  const checked = /^\$.*\*[\dA-F]{2}\s*$/i.test(line);
  if (NOISE.test(line) || (checked && !nmeaFields(line))) return [REJECTED];
  const from = after ? line.toLowerCase().indexOf(after.toLowerCase()) : 0;
  // It may print other lines too.
  if (from < 0) return [];
  const rest = line.slice(from + (after?.length ?? 0), checked ? line.lastIndexOf('*') : undefined);
  const text = checked ? rest : withPoints(rest.replace(DATE_OR_TIME, ' '));
  const found = [...text.matchAll(NUMBER)][(place ?? 1) - 1];
  // Out of range, a probe prints such as "CP ---- T 12.5", and the next number is not its reading.
  if (!found || (after && (place ?? 1) === 1 && /[\p{L}?]|--|,,|;;/u.test(text.slice(0, found.index))))
    return [line.includes('\uFFFD') ? REJECTED : NO_LOCK];
  const [whole, sign = '+', digits, exponent = ''] = found;
  const value = (sign === '+' ? 1 : -1) * Number(digits + exponent) + 0;
  if (!(Math.abs(value) < MOST)) return [REJECTED];
  const printedUnit = UNIT.exec(text.slice(found.index + whole.length))?.[1];
  return [{ type: 'value', name: name || 'Value', value, unit: unit || printedUnit || '' }];
}

export function textGaugeParser(options: GaugeOptions = {}): Parser {
  return lineParser((line) => readLine(line, options));
}

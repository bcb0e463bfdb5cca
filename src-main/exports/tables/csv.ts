import { columnsOf, isRemainder, type Coordinate } from '@shared/contract/channels';
import { markersInTime, type Dive } from '@shared/contract/dive';
import type { FlightStatus } from '@shared/contract/flight';
import { readCoordinate } from '@shared/contract/position';
import { unitOf, type UnitSystem } from '@shared/display/units';
import { decodeJson, decodeRow, fieldNames } from '../../log/format';
import type { DiveReader } from '../../log/reader';
import { numberCells } from './number-cells';

const SUFFIXES: Record<string, string> = {
  '°': 'deg',
  '°/s': 'deg_s',
  '°C': 'degC',
  '°F': 'degF',
  '%': 'percent',
  'N·m': 'Nm',
  'm/s': 'm_s',
  'ft/s': 'ft_s',
};
const PIECE_LENGTH = 64 * 1024;

/** A leading apostrophe keeps a spreadsheet from running the text as a formula. */
export function textCell(given: string): string {
  const text = given.replace(/[^\P{Cc}\t\r\n]/gu, ' ');
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const inSemicolons = (numbers: string) => numbers.replaceAll(',', ';').replaceAll('.', ',');

/**
 * The dive's telemetry as CSV, a piece at a time, each with the share of the dive that is done. With `semicolons`, its
 * numbers have decimal commas.
 */
export function* csvPieces(
  reader: DiveReader,
  { channels, markers: marked, startedAt, duration }: Dive,
  units: UnitSystem,
  semicolons = false,
): Generator<[string, number]> {
  const gap = semicolons ? ';' : ',';
  const markers = markersInTime(marked);
  const shownIn = channels.map(({ quantity }) => unitOf(quantity, units));
  const headers = fieldNames(channels).map((field, i) =>
    [field, SUFFIXES[shownIn[i]!.symbol] ?? shownIn[i]!.symbol].filter(Boolean).join('_'),
  );
  const columns = columnsOf(channels);
  const all = [...channels.keys()].slice(1);
  // Coordinates need more decimals than the rest, and follow them.
  const plain = all.filter((i) => channels[i]!.quantity !== 'coordinate');
  const coordinates = all.filter((i) => !plain.includes(i) && !isRemainder(channels[i]!.name));
  const names = [
    'utc',
    'elapsed_s',
    ...[...plain, ...coordinates].map((i) => headers[i]),
    'heading_north',
    'mode',
    'marker',
  ];
  // The byte-order mark is what makes Excel read UTF-8.
  let piece = `\uFEFF${names.join(gap)}\r\n`;
  const startMs = Date.parse(startedAt);
  const shown = new Float64Array(plain.length);
  let mode = '';
  let nextMarker = 0;
  let pending: { line: string; time: number } | undefined;
  // A row waits for the next, so that a marker set after the last row still has one to stand on.
  const finishRow = (until: number) => {
    if (!pending) return;
    const notes = [];
    for (; nextMarker < markers.length && markers[nextMarker]!.time < until; nextMarker++)
      notes.push(markers[nextMarker]!.title);
    piece += `${pending.line}${gap}${textCell(notes.join(' | '))}\r\n`;
  };

  for (const message of reader.messages()) {
    if (message.topic === 'status') mode = textCell(decodeJson<FlightStatus>(message.data).mode ?? 'manual');
    if (!reader.isRow(message)) continue;
    const { time } = message;
    finishRow(time);
    const row = decodeRow(message);
    for (let at = 0; at < plain.length; at++) {
      const i = plain[at]!;
      shown[at] = row[i]! * shownIn[i]!.factor + shownIn[i]!.offset;
    }
    let places = '';
    for (const i of coordinates) {
      const angle = readCoordinate((channel) => row[columns.get(channel)!]!, channels[i]!.name as Coordinate);
      places += Number.isFinite(angle) ? `,${angle.toFixed(8)}` : ',';
    }
    const utc = new Date(startMs + 1000 * time).toISOString();
    const numbers = `,${time.toFixed(4)}${numberCells(shown)}${places},`;
    pending = { line: `${utc}${semicolons ? inSemicolons(numbers) : numbers}magnetic${gap}${mode}`, time };
    if (piece.length < PIECE_LENGTH) continue;
    yield [piece, time / duration];
    piece = '';
  }
  finishRow(Infinity);
  yield [piece, 1];
}

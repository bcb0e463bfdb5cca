import type { FlightStatus } from '@shared/contract/flight';
import { unitOf, type UnitSystem } from '@shared/contract/units';
import type { Dive } from '@shared/dives/dive';
import { decodeJson, decodeRow, fieldNames } from './format';
import { numberCells } from './number-cells';
import type { DiveReader } from './reader';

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
export function textCell(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The dive's telemetry as CSV, a piece at a time, each with the share of the dive that is done. */
export function* csvPieces(
  reader: DiveReader,
  { channels, markers, startedAt, duration }: Dive,
  units: UnitSystem,
): Generator<[string, number]> {
  const shownIn = channels.map(({ quantity }) => unitOf(quantity, units));
  const headers = fieldNames(channels).map((field, i) =>
    [field, SUFFIXES[shownIn[i]!.symbol] ?? shownIn[i]!.symbol].filter(Boolean).join('_'),
  );
  // The byte-order mark is what makes Excel read UTF-8.
  let piece = `\uFEFF${['utc', 'elapsed_s', ...headers.slice(1), 'mode', 'marker'].join()}\r\n`;
  const startMs = Date.parse(startedAt);
  const shown = new Float64Array(headers.slice(1).length);
  let [mode, nextMarker] = ['', 0];
  let pending: { line: string; time: number } | undefined;
  // A row waits for the next, so that a marker set after the last row still has one to stand on.
  const finishRow = (until: number) => {
    if (!pending) return;
    const notes = [];
    for (; nextMarker < markers.length && markers[nextMarker]!.time < until; nextMarker++)
      notes.push(markers[nextMarker]!.note || `Marker ${nextMarker + 1}`);
    piece += `${pending.line},${textCell(notes.join(' | '))}\r\n`;
  };

  for (const message of reader.messages()) {
    if (message.topic === 'status') mode = textCell(decodeJson<FlightStatus>(message.data).mode ?? 'manual');
    if (!reader.isRow(message)) continue;
    const { time } = message;
    finishRow(time);
    const row = decodeRow(message);
    for (let i = 1; i < row.length; i++) shown[i - 1] = row[i]! * shownIn[i]!.factor + shownIn[i]!.offset;
    const utc = new Date(startMs + 1000 * time).toISOString();
    pending = { line: `${utc},${time.toFixed(4)}${numberCells(shown)},${mode}`, time };
    if (piece.length < PIECE_LENGTH) continue;
    yield [piece, time / duration];
    piece = '';
  }
  finishRow(Infinity);
  yield [piece, 1];
}

import { columnsOf } from '@shared/contract/channels';
import type { InstrumentStatus } from '@shared/contract/instruments';
import type { UnitSystem } from '@shared/display/units';
import { visitAt, type Dive } from '@shared/contract/dive';
import { overlayLines, type Moment, type OverlayLine } from '@shared/video/overlay-fields';
import { overlayGeometry, PLACES, type OverlayLayout, type Place } from '@shared/display/overlay-layout';
import { waterLevel } from '@shared/inspection/levels';
import type { Row } from '@shared/inspection/rows';
import { decodeJson, decodeRow } from '../../log/format';
import type { DiveReader } from '../../log/reader';
import { insetIn, type InsetCaption } from './sonar-inset';

// The overlay of an exported video is a script for libass, which shapes any writing and finds a font for it. Users'
// text goes only into that file, and never among ffmpeg's arguments.

const SLOT = 0.2;
/** A reading older than this is shown as missing. */
const STALE = { row: 0.6, instruments: 2.5 };
const WORD_JOINER = '\u2060';

export interface Dressing {
  layout: OverlayLayout;
  logoAspect?: number;
  units: UnitSystem;
  position: Moment['position'];
  restored: boolean;
  /** The job's water levels, for the elevation. */
  levels: { datum: string; rows: Row<'levels'>[] };
}

/** Braces would begin a command. A backslash has no escape, but an unseen character parts it from what follows. */
const plain = (text: string) =>
  text
    .replace(/\p{Cc}+/gu, ' ')
    .replaceAll('\\', `\\${WORD_JOINER}`)
    .replace(/[{}]/g, '\\$&');

const stamp = (seconds: number) =>
  `${Math.floor(seconds / 3600)}:${new Date(Math.round(1000 * seconds)).toISOString().slice(14, 22)}`;

/** The lines of the overlay for each fifth of a second. */
function* slotsOf(
  reader: DiveReader,
  dive: Dive,
  from: number,
  seconds: number,
  { layout, units, position, restored, levels }: Dressing,
): Generator<OverlayLine[]> {
  const columns = columnsOf(dive.channels);
  let row = { at: -Infinity, values: new Float64Array() as Float64Array };
  let health = { at: -Infinity, instruments: [] as InstrumentStatus[] };
  const levelAt = waterLevel(levels.datum, levels.rows);
  let slot = 0;
  const middle = () => from + (slot + 0.5) * SLOT;
  const lines = () => {
    const time = middle();
    slot++;
    const utcMs = Date.parse(dive.startedAt) + 1000 * time;
    const moment: Moment = {
      utcMs,
      water: { level: levelAt(utcMs), datum: levels.datum },
      utcOffset: dive.utcOffset,
      job: { ...dive.job, title: dive.title },
      part: visitAt(dive, time)?.name,
      units,
      position,
      channels: dive.channels,
      read: (channel) => (time - row.at < STALE.row ? (row.values[columns.get(channel) ?? -1] ?? NaN) : NaN),
      instruments: time - health.at < STALE.instruments ? health.instruments : [],
    };
    return overlayLines(layout, moment, restored);
  };
  for (const message of reader.messages(from - STALE.instruments, from + seconds)) {
    if (message.topic === 'instrument/health')
      health = { at: message.time, ...decodeJson<Omit<typeof health, 'at'>>(message.data) };
    if (!reader.isRow(message)) continue;
    while (message.time > middle()) yield lines();
    row = { at: message.time, values: decodeRow(message) };
  }
  while (slot * SLOT < seconds + SLOT) yield lines();
}

/** The script for one stretch of a dive, and where the logo goes. */
export function overlayScript(
  reader: DiveReader,
  dive: Dive,
  { from, seconds }: { from: number; seconds: number },
  picture: { width: number; height: number },
  dressing: Dressing,
  sonar: InsetCaption[] = [],
) {
  const events: { place: Place; text: string; from: number; to: number }[] = [];
  const open = new Map<Place, (typeof events)[number]>();
  let slot = 0;
  for (const lines of slotsOf(reader, dive, from, seconds, dressing)) {
    for (const place of PLACES) {
      const text = lines
        .filter((line) => line.place === place)
        .map((line) => plain(line.text))
        .join('\\N');
      if (open.get(place)?.text !== text)
        open.set(place, events[events.push({ place, text, from: slot * SLOT, to: 0 }) - 1]!);
      open.get(place)!.to = (slot + 1) * SLOT;
    }
    slot++;
  }
  const shown = events.filter(({ text }) => text !== '');
  const used = [...new Set(shown.map(({ place }) => place))];
  const { lineHeight, boxOf, logo } = overlayGeometry(dressing.layout, picture, used, dressing.logoAspect);
  const inset = insetIn(picture);
  const pad = Math.max(1, Math.round(lineHeight / 10));
  // White on a dark plate reads on sand and in black water alike. An encoding of -1 lets a line run right to left.
  const style = (place: Place) => {
    const index = PLACES.indexOf(place);
    const { left, width, inset } = boxOf(place);
    const margins = [left + pad, picture.width - left - width + pad, Math.round(inset) + pad];
    return `Style: ${index},sans-serif,${lineHeight},&H00FFFFFF,&H30000000,&H30000000,3,${pad},0,${index < 3 ? index + 7 : index - 2},${margins.join()},-1`;
  };
  const script = [
    ...[
      '[Script Info]',
      'ScriptType: v4.00+',
      `PlayResX: ${picture.width}`,
      `PlayResY: ${picture.height}`,
      'WrapStyle: 1',
      'YCbCr Matrix: None',
    ],
    '[V4+ Styles]',
    'Format: Name, Fontname, Fontsize, PrimaryColour, OutlineColour, BackColour, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding',
    ...used.map(style),
    `Style: sonar,sans-serif,${Math.round(0.028 * picture.height)},&H00FFFFFF,&H30000000,&H30000000,3,${pad},0,7,${inset.x + pad},0,${inset.y + inset.height + pad},-1`,
    ...['[Events]', 'Format: Layer, Start, End, Style, Text'],
    ...shown.map(
      ({ place, text, ...span }) =>
        `Dialogue: ${PLACES.indexOf(place)},${stamp(span.from)},${stamp(span.to)},${PLACES.indexOf(place)},${text}`,
    ),
    ...sonar.map(({ text, ...span }) => `Dialogue: 0,${stamp(span.from)},${stamp(span.to)},sonar,${text}`),
    '',
  ].join('\n');
  return { script, logo };
}

/** The characters that libass has said it found in no font. */
export const missingLetters = (log: string): string[] =>
  [...log.matchAll(/failed to find any fallback with glyph 0x([\da-f]+)/gi)]
    .map(([, code]) => String.fromCodePoint(parseInt(code!, 16)))
    .filter((letter) => !/[\p{Cf}\p{Cc}\p{Variation_Selector}]/u.test(letter));

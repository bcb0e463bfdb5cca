import { isRemainder, type Channel, type Coordinate, type ReadChannel } from '../contract/channels';
import { HEALTH_WORDS, type InstrumentStatus } from '../contract/instruments';
import { readCoordinate, readPlace, shownNorth } from '../contract/position';
import type { Settings } from '../contract/settings';
import type { OverlayLayout, Place } from '../display/overlay-layout';
import { clockText, elevationText, headingText, localTime, utcText } from '../display/texts';
import { formatValue, unitOf, type UnitSystem } from '../display/units';
import { describeReading } from '../instruments/describe';
import { placeText } from '../navigation/coordinates';
import { RESTORED_NOTE } from '../vision/restore';

/** One instant of a dive, live or logged. */
export interface Moment {
  utcMs: number;
  /** Minutes east of UTC. With none, it is this computer's. */
  utcOffset?: number;
  job: Settings['job'];
  part?: string;
  /** The water's level above the job's datum, where it is known. */
  water?: { level: number | undefined; datum: string };
  units: UnitSystem;
  position: Pick<Settings['position'], 'north' | 'coordinates'>;
  channels: readonly Channel[];
  read: ReadChannel;
  instruments: readonly InstrumentStatus[];
}

export const JOB_LABELS = { title: 'Job title', client: 'Client', site: 'Site', pilot: 'Pilot' } as const;

const CLOCKS: Record<string, [label: string, text: (utcMs: number, east?: number) => string]> = {
  utc: ['Date and time, UTC', utcText],
  date: ['Local date', (...when) => localTime(...when).date],
  time: ['Local time', (...when) => `${localTime(...when).time} ${localTime(...when).zone}`],
};

/** Every field that a layout can show now, with its label. */
export const fieldsFor = ({
  channels,
  instruments,
}: Pick<Moment, 'channels' | 'instruments'>): [field: string, label: string][] => [
  ...Object.entries(JOB_LABELS).map(([key, label]): [string, string] => [`job.${key}`, label]),
  ['part', 'Part of the asset'],
  ...Object.entries(CLOCKS).map(([field, [label]]): [string, string] => [field, label]),
  ['position', 'Position'],
  ...instruments.map(({ id, label }): [string, string] => [`instrument.${id}`, label]),
  ...channels
    .slice(1)
    .filter(({ name }) => !isRemainder(name))
    .map(({ name, label }): [string, string] => [`channel.${name}`, name === 'heading' ? 'Heading' : label]),
];

function channelText(name: string, moment: Moment): string {
  const channel = moment.channels.find((each) => each.name === name);
  if (!channel) return '';
  const value = moment.read(channel.name);
  const { north, correction } = shownNorth(moment.position.north, moment.read('declination'));
  if (name === 'heading') return `Heading ${headingText(value + correction, north)}`;
  if (channel.quantity === 'coordinate')
    return `${channel.label} ${formatValue(readCoordinate(moment.read, name as Coordinate), unitOf('coordinate'))}`;
  if (name === 'diveTime') return `Dive time ${Number.isNaN(value) ? '–' : clockText(value)}`;
  const { water, units } = moment;
  const text = `${channel.label} ${formatValue(value, unitOf(channel.quantity, units))}`;
  return name === 'depth' && water?.level !== undefined && Number.isFinite(value)
    ? `${text}, ${elevationText(water.level - value, units)} ${water.datum}`
    : text;
}

/** Empty for a field that this dive does not have, or that was left blank. */
export function fieldText(field: string, moment: Moment): string {
  const [, group, name = ''] = /^(\w+)\.(.*)$/.exec(field) ?? [];
  if (group === 'channel') return channelText(name, moment);
  if (field === 'part') return moment.part ?? '';
  if (field === 'position') {
    const place = readPlace(moment.read);
    return place ? placeText(place, moment.position.coordinates) : '';
  }
  if (group === 'job' && Object.hasOwn(JOB_LABELS, name)) {
    const key = name as keyof typeof JOB_LABELS;
    const text = moment.job[name as keyof typeof JOB_LABELS];
    return key === 'title' || text === '' ? text : `${JOB_LABELS[key]}: ${text}`;
  }
  const instrument = group === 'instrument' && moment.instruments.find(({ id }) => id === name);
  if (instrument) {
    const readings = instrument.readings.map((reading) => describeReading(reading, moment.units));
    return `${instrument.label}: ${readings.join(', ') || HEALTH_WORDS[instrument.state]}`;
  }
  return Object.hasOwn(CLOCKS, field) ? CLOCKS[field]![1](moment.utcMs, moment.utcOffset) : '';
}

export interface OverlayLine {
  place: Place;
  text: string;
  /** Its item in the layout. */
  item?: number;
}

/** A restored picture always says so, whatever the layout. */
export function overlayLines(
  { items }: Pick<OverlayLayout, 'items'>,
  moment: Moment,
  restored = false,
): OverlayLine[] {
  const lines = items.map((each, item) => ({
    place: each.place,
    item,
    text: 'text' in each ? each.text : fieldText(each.field, moment),
  }));
  return [
    ...lines.filter(({ text }) => text.trim() !== ''),
    ...(restored ? [{ place: 'top left', text: RESTORED_NOTE } as const] : []),
  ];
}

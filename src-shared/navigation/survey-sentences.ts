import { compassDegrees, degrees, round } from '../maths/scalar';
import { nmeaSentence } from '../protocol/nmea';
import { degreesAndMinutes } from './coordinates';
import type { Place } from './geodesy';

export const SURVEY_SENTENCES = ['DPT', 'HDG', 'MTW', 'PVRND', 'GGA'] as const;
export type SurveySentence = (typeof SURVEY_SENTENCES)[number];

/** What an address for them may leave out. */
export const SURVEY_PORT = { baud: 4800, network: { transport: 'udp', port: 10110 } } as const;

type SurveyChannel =
  'depth' | 'heading' | 'pitch' | 'roll' | 'declination' | 'waterTemperature' | 'positionRadius' | 'fixAge';

export interface SurveyMoment {
  utcMs: number;
  read: (channel: SurveyChannel) => number;
  place: Place | undefined;
}

/** After this many seconds without a fix, the position is sent as dead reckoning. */
const FIXED_FOR = 10;
/** HDOP times this is a 95 % radius, for a receiver with a range error of 1 m. */
const RADIUS_PER_HDOP = 2.45;

const figure = (value: number, decimals: number) =>
  Number.isFinite(value) ? round(value, decimals).toFixed(decimals) : '';
const bearing = (angle: number) => figure(compassDegrees(round(degrees(angle), 1)), 1);
const clock = (utcMs: number) => new Date(utcMs).toISOString();

/** As `ddmm.mmmmmm,N,dddmm.mmmmmm,E`. */
export function nmeaPlace({ lat, lon }: Place): string {
  const field = (angle: number, width: number, letters: string) => {
    const [whole, minutes] = degreesAndMinutes(angle, 6);
    return `${String(whole).padStart(width, '0')}${minutes},${letters[angle < 0 ? 1 : 0]}`;
  };
  return `${field(lat, 2, 'NS')},${field(lon, 3, 'EW')}`;
}

export const nmeaTime = (utcMs: number): string => clock(utcMs).slice(11, 22).replaceAll(':', '');

/** A reading that is missing or stale is an empty field. */
const BODIES: Record<SurveySentence, (moment: SurveyMoment) => string> = {
  DPT: ({ read }) => `VRDPT,${figure(read('depth'), 2)},0.0`,
  HDG: ({ read }) => {
    const east = degrees(read('declination'));
    return `VRHDG,${bearing(read('heading'))},,,${figure(Math.abs(east), 1)},${east < 0 ? 'W' : east >= 0 ? 'E' : ''}`;
  },
  MTW: ({ read }) => `VRMTW,${figure(read('waterTemperature'), 1)},C`,
  PVRND: ({ utcMs, read }) =>
    [
      'PVRND',
      clock(utcMs).replace(/^(\d+)-(\d+)-(\d+)T(.{10}).*/, '$2/$3/$1,$4'),
      figure(read('depth'), 2),
      bearing(read('heading')),
      ...(['pitch', 'roll'] as const).map((angle) => figure(degrees(read(angle)), 1)),
    ].join(),
  GGA: ({ utcMs, read, place }) => {
    if (!place) return `GPGGA,${nmeaTime(utcMs)},,,,,0,00,,,M,,M,,`;
    const hdop = Math.min(99.9, Math.max(0.1, read('positionRadius') / RADIUS_PER_HDOP));
    const quality = read('fixAge') < FIXED_FOR ? 1 : 6;
    return `GPGGA,${nmeaTime(utcMs)},${nmeaPlace(place)},${quality},00,${figure(hdop, 1)},${figure(-read('depth'), 2)},M,,M,,`;
  },
};

/** What survey software expects of a PRO4's console, and the position. */
export const surveySentence = (name: SurveySentence, moment: SurveyMoment): string =>
  nmeaSentence(BODIES[name](moment));

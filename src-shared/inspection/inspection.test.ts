import { expect, it } from 'vitest';
import { NO_LOCK } from '../instruments/kind';
import { lengthsOf } from './finding';
import { inspect, pastOf } from './inspection';
import { waterLevel } from './levels';
import { lettersOf, ratingText } from './plan';
import { judge, THICKNESS } from './readings';
import { NO_JOB } from './rows';
import { filtered } from './search';
import { Steadiness } from './steady';

const thickness = (thicknessMm) => ({ type: 'thickness', thicknessMm });
const value = (number) => ({ type: 'value', name: 'CP', unit: 'mV', value: number });

function after(heard, every = 0.25, wait = 0) {
  const steadiness = new Steadiness();
  heard.forEach((each, i) => steadiness.hear(each, i * every));
  const read = steadiness.read((heard.length - 1) * every + wait);
  return read.value ?? read;
}

it('takes a reading only when a second of them agree', () => {
  expect(after([3, 11.9, 11.8, 11.85, 11.95, 11.85].map(thickness))).toBe(11.85);
  expect(after([11.8, 11.8, 11.8].map(thickness))).toBe('unsteady');
  expect(after([11.8, 11.8, 23.6, 11.8, 11.8].map(thickness))).toBe('unsteady');
  expect(after([...Array(9).fill(thickness(12)), NO_LOCK])).toBe('none');
  expect(after(Array(9).fill(thickness(12)), 0.25, 3)).toBe('none');
  // A probe's first line may have been cut, and it may print seldom or very often.
  expect(after([50, -950, -951].map(value), 2)).toBe('unsteady');
  expect(after([50, -950, -951, -952].map(value), 2)).toBe(-951);
  expect(after(Array(3000).fill(value(-950)), 0.001)).toBe(-950);
});

it('takes no reading from a cathodic-protection probe that touches nothing, but zero from another', () => {
  const from = (name, unit, numbers) => after(numbers.map((number) => ({ ...value(number), name, unit })));
  expect([
    from('CP', 'mV', [0, 1, 0, 1, 0]),
    from('CP', 'mV', [-950, -950, 3, -2, 1]),
    from('cp 2', 'V', Array(5).fill(-0.001)),
    from('CP', 'V', Array(5).fill(-1)),
    from('Temperature', '°C', [0, 1, 0, 1, 0]),
    from('Redox', 'mV', Array(5).fill(0)),
  ]).toEqual(['none', 'none', 'none', -1, 0, 0]);
});

it('judges thickness against nominal, and a probe by its name in any unit of volts', () => {
  const verdicts = [115, 12.3, 10.81, 10.8, 9.6].map(
    (mm) => judge({ ...THICKNESS, value: mm }, NO_JOB, 12).verdict,
  );
  expect(verdicts).toEqual(['slip', 'good', 'good', 'caution', 'alarm']);
  expect(judge({ ...THICKNESS, value: 9 }, NO_JOB, 12).loss).toBe(0.25);
  expect(judge({ ...THICKNESS, value: 9 }, NO_JOB)).toEqual({});
  const cp = (number, unit, name = 'cp') => judge({ name, unit, value: number }, NO_JOB).verdict;
  expect([
    cp(-800, 'mV'),
    cp(-799, 'mV'),
    cp(-1.1, 'V'),
    cp(-1.2, 'V'),
    cp(-900, '°C'),
    cp(-900, 'mV', 'pH'),
  ]).toEqual(['good', 'alarm', 'good', 'alarm', undefined, undefined]);
});

it('measures lengths by the scale', () => {
  const length = { kind: 'length', from: [0, 0], to: [300, 400] };
  const scale = { kind: 'scale', from: [5, 5], to: [55, 5], metres: 0.075 };
  expect([lengthsOf([length]), lengthsOf([length, scale, { ...length, kind: 'arrow' }])]).toEqual([
    [],
    [0.75],
  ]);
});

const SEVERITIES = ['Minor', 'Moderate', 'Major', 'Severe'];

/** A job of one pile of 16 mm, in which each id is also the name. */
const inspected = ({ part = {}, findings = [], readings = [], ...more }) =>
  inspect({
    ...{ job: { ...NO_JOB, id: 'job', datum: 'CD' }, levels: [], answers: [], issues: [], problems: [] },
    terms: SEVERITIES.map((name, order) => ({ id: name, name, order, list: 'severities' })),
    parts: [{ id: 'Pile 1', name: 'Pile 1', order: 0, nominalMm: 16, ...part }],
    dives: [{ id: 'dive', startedAt: new Date(0).toISOString() }],
    findings: findings.map((each, i) => ({
      ...{ dive: 'dive', time: 0, part: 'Pile 1', numbers: { job: String(i + 1) }, note: '', pictures: [] },
      ...each,
    })),
    readings: readings.map((value) => ({ ...THICKNESS, value, dive: 'dive', time: 0, part: 'Pile 1' })),
    ...more,
  });

const THIN = pastOf(inspected({ readings: [8.8] }));
const MAJOR = [{ severity: 'Major' }];
it.each([
  ['nothing', {}, '–'],
  ['a tick of format 1', { part: { ticked: true } }, '–'],
  ['a finding alone', { findings: MAJOR }, 'Ma?'],
  ['a reading past its limit alone', { readings: [15, 8.8] }, 'Ma?'],
  ['no defects', { part: { rating: 'sound' }, readings: [15.5] }, 'OK'],
  ['a rating worse than was found', { part: { rating: 'Severe' }, findings: MAJOR }, 'S'],
  ['a rating better than was found', { part: { rating: 'sound' }, findings: MAJOR }, 'Ma'],
  [
    'that with a reason',
    { part: { rating: 'Minor', reason: 'Sleeved', over: 'Major' }, findings: MAJOR },
    'Mi',
  ],
  [
    'a reason that a worse finding has overtaken',
    { part: { rating: 'sound', reason: 'Paint', over: 'Minor' }, findings: MAJOR },
    'Ma',
  ],
  ['no defects, and a finding with no severity', { part: { rating: 'sound' }, findings: [{}] }, '?'],
  ['no defects, and a slip', { part: { rating: 'sound' }, readings: [115] }, '?'],
  ['steel lost last time, and no reading since', { part: { rating: 'sound' }, past: THIN }, 'Ma'],
  ['that, and new steel', { part: { rating: 'sound' }, past: THIN, readings: [16] }, 'OK'],
  [
    'no defects, and a finding left out',
    { part: { rating: 'sound' }, findings: [{ ...MAJOR[0], omitted: true }] },
    'OK',
  ],
  ['not inspected', { part: { rating: 'skipped', reason: 'Debris' } }, 'X'],
  [
    'not inspected, though something was seen',
    { part: { rating: 'skipped', reason: 'Debris' }, findings: MAJOR },
    'Ma?',
  ],
])('rates a part that has %s', (_, records, letters) =>
  expect(lettersOf(inspected(records).parts[0])).toBe(letters),
);

it('never says that last time had a rating which nobody gave', () =>
  expect(ratingText(inspected({ past: structuredClone(THIN) }).parts[0].lastTime)).toBe('Major, proposed'));

it('queries a potential that was typed in volts for millivolts', () =>
  expect(judge({ name: 'CP', unit: 'mV', value: -0.95 }, NO_JOB).verdict).toBe('slip'));

it('gives the least and the mean of a part, without a slip', () =>
  expect(inspected({ readings: [15, 115, 12] }).parts[0]).toMatchObject({
    least: { value: 12 },
    meanMm: 13.5,
  }));

it('leaves out a place that is too unsure to be of use', () => {
  const place = { lat: 1, lon: 2 };
  const { findings } = inspected({ findings: [2, 34].map((placeError) => ({ place, placeError })) });
  expect(findings.map((finding) => finding.place)).toEqual([place, undefined]);
});

const HOUR = 3_600_000;
const levelsAt = (levels, ...hours) =>
  hours.map((hour) =>
    waterLevel(
      'CD',
      levels.map((each, order) => ({ datum: 'cd', order, ...each })),
    )(hour * HOUR),
  );
const typed = (...points) => points.map(([hour, ...rest]) => ({ points: [[hour * HOUR, ...rest]] }));

it('gives a level only between those that were given, and never across a gap', () => {
  expect(levelsAt(typed([2, 2], [1, 1], [9, 0]), 0.99, 1, 1.25, 5, 9.01)).toEqual([
    undefined,
    1,
    1.25,
    undefined,
    undefined,
  ]);
  const gauge = {
    source: 'gauge',
    points: [0, 0.1, 0.2, 0.4, 2, 2.1].map((hour) => [hour * HOUR, 10 * hour]),
  };
  expect(levelsAt([gauge], 0.3, 1)).toEqual([3, undefined]);
  expect(levelsAt([gauge, ...typed([0, 7], [0.2, 7])], 0.1, 0.3)).toEqual([7, 3]);
  expect(levelsAt([{ ...gauge, datum: 'MSL' }], 0.1)).toEqual([undefined]);
  const { findings } = inspected({
    findings: [{ depth: 4.5, time: 360 }, {}],
    levels: [{ ...gauge, datum: 'CD' }],
  });
  expect(findings.map(({ elevation }) => elevation)).toEqual([-3.5, undefined]);
});

it('follows a cosine from a high water to a low', () => {
  const [third, beyond] = levelsAt(typed([0, 4, 1], [6, 0, -1], [18, 0, -1]), 2, 12);
  expect([third, beyond]).toEqual([expect.closeTo(3), undefined]);
});

it('searches findings by words, whatever their case and accents', () => {
  const { findings } = inspected({
    findings: [
      { note: 'Écaillé', ...MAJOR[0] },
      { note: 'Near pile 14', part: '' },
    ],
  });
  const found = (filter) =>
    filtered(findings, { words: '', severity: '', type: '', part: '', ...filter }).map(
      ({ number }) => number,
    );
  expect(
    [{ words: 'PILE 1' }, { words: 'ecaille' }, { words: '2' }, { severity: 'Not rated' }].map(found),
  ).toEqual([['1'], ['1'], ['2'], ['2']]);
});

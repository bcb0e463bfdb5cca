import { expect, it } from 'vitest';
import { NO_LOCK } from '../instruments/kind';
import { lengthsOf } from './finding';
import { countsBySeverity, filtered, inspect } from './inspection';
import { BLANK_JOB, withPartChanged } from './job';
import { judge, THICKNESS } from './readings';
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
  const verdicts = [12.3, 10.81, 10.8, 9.6].map(
    (mm) => judge({ ...THICKNESS, value: mm }, BLANK_JOB, 12).verdict,
  );
  expect(verdicts).toEqual(['good', 'good', 'caution', 'alarm']);
  expect(judge({ ...THICKNESS, value: 9 }, BLANK_JOB, 12).loss).toBe(0.25);
  expect(judge({ ...THICKNESS, value: 9 }, BLANK_JOB)).toEqual({});
  const cp = (number, unit, name = 'cp') => judge({ name, unit, value: number }, BLANK_JOB).verdict;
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

it('numbers findings in time, follows a renamed part, and searches them', () => {
  const parts = withPartChanged([{ name: 'Pile 1' }, { name: 'Pile 14' }, { name: 'Rudder' }], 'Pile 1', {
    name: 'Pile 1A',
  });
  const markers = [
    { time: 9, note: 'Écaillé', part: 'pile 1', severity: 'Minor' },
    { time: 5, note: 'A slip', part: 'Rudder', omitted: true },
    { time: 2, note: '', part: 'Pile 14', severity: 'Gone from the list', type: 'Crack', id: 1e6 },
    { time: 12, note: '', part: 'Pile 1A', severity: 'Major' },
  ];
  const inspection = inspect({ ...BLANK_JOB, parts }, [
    { id: 'd', startedAt: '2026-01-01T00:00:00Z', markers },
  ]);
  const { findings } = inspection;
  expect(findings.map(({ id, number, part }) => [id, number, part])).toEqual([
    [1e6, 1, 'Pile 14'],
    [1, undefined, 'Rudder'],
    [0, 2, 'Pile 1A'],
    [3, 3, 'Pile 1A'],
  ]);
  expect(inspection.parts).toMatchObject([
    { findings: 2, worst: 'Major' },
    { inspected: true },
    { inspected: false },
  ]);
  expect(countsBySeverity(inspection).filter(([, count]) => count)).toEqual([
    ['Major', 1],
    ['Minor', 1],
    ['Gone from the list', 1],
  ]);
  const found = (filter) =>
    filtered(findings, { words: '', severity: '', type: '', part: '', ...filter }).map(({ id }) => id);
  expect([
    found({ words: 'PILE 1' }),
    found({ words: 'ecaille' }),
    found({ type: 'Crack' }),
    found({ severity: 'Not rated' }),
  ]).toEqual([[0, 3], [0], [1e6], [1]]);
  expect(() => withPartChanged(parts, 'Rudder', { name: 'pile  14' })).toThrow(/already/);
});

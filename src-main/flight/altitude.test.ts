import { describe, expect, it } from 'vitest';
import { ping1dRecord } from '../../e2e/support/instruments';
import { hasSharedData } from '../../e2e/support/shared-data';
import { builtIn } from '../../e2e/support/vehicles';
import { channelsFor, columnsOf } from '@shared/contract/channels';
import { CENTRED } from '@shared/vehicle/axes';
import { Controller } from '@shared/control/controller';
import { degrees, percentile, radians } from '@shared/maths/scalar';
import { Lockstep } from '../simulator/lockstep';
import { Altimeter } from './sense/altimeter';

const COLUMNS = columnsOf(channelsFor(builtIn('pro4')));
const read = (dive, channel) => dive.flight.sample(dive.now, 0)[COLUMNS.get(channel)];
const status = (dive) => dive.flight.status(dive.now);
const alarmsOf = (dive) => status(dive).alarms.map(({ text }) => text);
const height = ({ truth }) => truth.seabed - truth.position[2];
const pro4 = (instruments, options) => new Lockstep(builtIn('pro4'), { depth: 3, instruments, ...options });
const holding = (instruments, value = 3) =>
  pro4(instruments).arm().run(1).command({ type: 'setTarget', dof: 'altitude', value }).run(20);

function spoil({ flight }, change) {
  const hear = flight.hearInstrument.bind(flight);
  flight.hearInstrument = (id, heard, now) =>
    hear(id, heard.type === 'altitude' ? { ...heard, altitudeM: change(heard.altitudeM) } : heard, now);
}

describe.each(['ping1d', 'micron-echosounder'])('a PRO4 with a %s', { tags: 'slow' }, (kind) => {
  it('holds its altitude over a rising seabed, through lost and wild echoes', () => {
    const dive = holding([kind]).command({ type: 'setTarget', dof: 'yaw', value: Math.PI }).run(8);
    const errors = [];
    const from = dive.truth.seabed;
    dive.sticks({ surge: 0.8 }).run(40, () => void errors.push(Math.abs(height(dive) - 3)));
    expect(from - dive.truth.seabed).toBeGreaterThan(0.5);
    expect(Math.max(...errors)).toBeLessThan(0.2);
    expect([status(dive).holds.altitude.on, alarmsOf(dive)]).toEqual([true, []]);
  });

  it.each([1, -1])('gives way to a heave stick of %i, and keeps the altitude where it is let go', (heave) => {
    const dive = holding([kind]);
    const left = height(dive.sticks({ heave }).run(4).sticks({}).run(2));
    expect((3 - left) * heave).toBeGreaterThan(0.5);
    expect(Math.abs(height(dive.run(15)) - left)).toBeLessThan(0.15);
    expect(status(dive).holds.altitude.on).toBe(true);
  });

  it.each(['noBottomLock', 'silentInstruments'])('holds depth instead, and says so, on %s', (fault) => {
    const dive = holding([kind]).command({ type: 'setBottomDepth', depth: 20 });
    dive.simulator.hull.setFaults([fault]);
    expect(alarmsOf(dive.run(2.5))).toEqual([
      'Altitude hold is off: bottom lock is lost. Holding depth. Keep clear of the bottom by eye.',
    ]);
    expect([read(dive, 'altitude'), status(dive).holds.depth.on, height(dive.run(10))]).toEqual([
      NaN,
      true,
      expect.closeTo(3, 0.7),
    ]);
  });
});

it.each([
  ['the second bounce', (range) => 2 * range],
  ['a shoal of fish', () => 0.8],
])('rule 15: does not follow %s, however long it lasts', { tags: 'slow' }, (_, change) => {
  const dive = holding(['ping1d']);
  spoil(dive, change);
  let furthest = 0;
  dive.run(15, () => void (furthest = Math.max(furthest, Math.abs(height(dive) - 3))));
  expect([furthest < 0.1, alarmsOf(dive)]).toEqual([true, [expect.stringMatching(/^Altitude hold is off/)]]);
});

it('passes from one echosounder to another without ending the hold', { tags: 'slow' }, () => {
  const dive = holding(['ping1d', 'micron-echosounder']);
  const hear = dive.flight.hearInstrument.bind(dive.flight);
  dive.flight.hearInstrument = (id, ...rest) => id === 'micron-echosounder' || hear(id, ...rest);
  dive.run(5).flight.hearInstrument = (id, ...rest) => id === 'ping1d' || hear(id, ...rest);
  expect([status(dive.run(5)).holds.altitude.on, height(dive)]).toEqual([true, expect.closeTo(3, 1)]);
});

it('does not take a zeroed depth for a change of altitude', { tags: 'slow' }, () => {
  const dive = holding(['ping1d']).command({ type: 'zeroDepth' }).run(10);
  expect([status(dive).holds.altitude.on, height(dive)]).toEqual([true, expect.closeTo(3, 0.7)]);
});

describe('a typed bottom depth', { tags: 'slow' }, () => {
  it('gives a pseudo-altitude that can be held, and never passes for a measured one', () => {
    const dive = pro4().arm();
    expect(() => dive.command({ type: 'setHold', hold: 'altitude', on: true })).toThrow(/typed bottom depth/);
    dive
      .command({ type: 'setBottomDepth', depth: 7 })
      .command({ type: 'setTarget', dof: 'altitude', value: 2 });
    dive.run(20);
    expect([dive.truth.position[2], read(dive, 'pseudoAltitude'), read(dive, 'altitude')]).toEqual([
      expect.closeTo(5, 1),
      expect.closeTo(2, 1),
      NaN,
    ]);
  });

  it.each([70, null])('changed to %s under a hold moves nothing', (depth) => {
    const dive = pro4().arm().command({ type: 'setBottomDepth', depth: 7 });
    dive.command({ type: 'setHold', hold: 'altitude', on: true }).run(10);
    const before = dive.truth.position[2];
    dive.command({ type: 'setBottomDepth', depth }).run(10);
    expect([dive.truth.position[2], alarmsOf(dive).length]).toEqual([expect.closeTo(before, 1), 1]);
  });
});

it('counts a relative heading from where it was zeroed, the short way round', () => {
  const dive = pro4([], { heading: radians(350) }).arm();
  expect(read(dive, 'relativeHeading')).toBeNaN();
  const from = read(dive.command({ type: 'zeroHeading', on: true }), 'heading');
  dive.command({ type: 'setTarget', dof: 'yaw', value: from + radians(40) }).run(10);
  expect(degrees(read(dive, 'relativeHeading'))).toBeCloseTo(40, -0.5);
  expect(read(dive.command({ type: 'zeroHeading', on: false }), 'relativeHeading')).toBeNaN();
});

it('counts dive time from the first arming, through a disarm', () => {
  const dive = pro4([], { depth: 0 }).run(5);
  expect(read(dive, 'diveTime')).toBeNaN();
  dive.arm().run(10).command({ type: 'disarm' }).run(10).arm();
  expect(read(dive, 'diveTime')).toBeCloseTo(20.3, 0);
  expect(read(dive.command({ type: 'zeroDiveTime' }).run(2), 'diveTime')).toBeCloseTo(2, 1);
});

it.skipIf(!hasSharedData)(
  'keeps the wild ranges of a real Ping1D dive from the hold (needs ../shared/data)',
  () => {
    const record = ping1dRecord();
    const altimeter = new Altimeter(new Controller(builtIn('pro4')));
    const counts = { all: 0, shown: 0, wrong: 0, wrongRaw: 0 };
    record.forEach(({ time, millimetres, confidence }, i) => {
      if (confidence >= 50) altimeter.acceptRange('ping1d', millimetres / 1000, confidence, time);
      // No truth was logged. The median of the sure ranges for 2.7 s either way stands in for it.
      const sure = record.slice(Math.max(0, i - 40), i + 40).filter((each) => each.confidence === 100);
      if (sure.length < 20) return;
      const truth = percentile(
        sure.map((each) => each.millimetres / 1000),
        0.5,
      );
      const altitude = altimeter.altitude(time);
      counts.all++;
      counts.shown += Number(!Number.isNaN(altitude));
      counts.wrong += Number(Math.abs(altitude - truth) > 0.7);
      counts.wrongRaw += Number(Math.abs(millimetres / 1000 - truth) > 0.7);
    });
    expect(counts.shown / counts.all).toBeGreaterThan(0.98);
    expect(counts.wrong).toBeLessThan(counts.wrongRaw / 3);
  },
);

it.each([
  ['the first depth', () => {}],
  ['the first depth after a gap', (measure) => measure(9, 0)],
  ['the first depth after a new zero', (measure, z) => (measure(9, 4.9), z.forget())],
])('is not misled by a range that comes between %s and the next tick', (_, before) => {
  const controller = new Controller(builtIn('pro4'));
  const { estimator } = controller;
  const altimeter = new Altimeter(controller);
  before(
    (depth, time) => (estimator.measure({ depth }, time), controller.tick(time, CENTRED)),
    estimator.tracker('z'),
  );
  estimator.measure({ depth: 3, attitude: [0, 0, 1] }, 5);
  expect([estimator.has('depth', 5.01), estimator.has('attitude', 5.01)]).toEqual([false, false]);
  altimeter.acceptRange('ping1d', 5, 100, 5.01);
  controller.tick(5.05, CENTRED);
  expect([estimator.has('depth', 5.05), altimeter.altitude(5.05)]).toEqual([true, expect.closeTo(5, 2)]);
});

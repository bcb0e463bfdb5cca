import { describe, expect, it } from 'vitest';
import { missionOf } from '../../e2e/support/position';
import { alarmsOf, atSea, fly, handFlying, holding, watch, withLaw } from '../../e2e/support/sea';
import { builtIn } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { KINDS } from '@shared/instruments/kinds';
import { degrees } from '@shared/maths/scalar';

const OPEN = { water_depth: 40, compass_glitches: 0 };
const fault = (dive, ...faults) => (dive.simulator.hull.setFaults(faults), dive);
/** Faults that leave the water as it is. */
const add = (dive, name) => (dive.simulator.hull.faults.add(name), dive);
const secondsUntil = (dive, text, most = 30) =>
  -dive.now + dive.run(most, () => text.test(alarmsOf(dive))).now;
const holds = (dive) => dive.flight.controller.loops.map(({ dof }) => dof);
const heading = ({ truth }) => degrees(truth.attitude[2]);

/** From now on, the instrument repeats the first reading of this type. */
function freeze({ flight }, type) {
  const hear = flight.hearInstrument.bind(flight);
  let first;
  flight.hearInstrument = (id, heard, now) => {
    const freezes = heard.type === type && (type !== 'ahead' || heard.wallM);
    hear(id, freezes ? (first ??= heard) : heard, now);
  };
}

describe('rule 17', () => {
  it.each([
    ...['adaptive', 'pid'].flatMap((law) => [0, 0.05, 0.2].map((noise) => [law, noise])),
    ['onboard', 0.05],
  ])(
    'a %s hold on a compass with %f° of noise keeps it while it lives, and lets go within 15 s of its freezing',
    (law, compass_noise) => {
      const still = { ...OPEN, compass_noise, compass_swing: 0, tether_torque: 0, wave_amplitude: 0 };
      const dive = holding(atSea(withLaw('pro4', law), still), 'heading', 'depth');
      expect(secondsUntil(dive, /frozen/, 40)).toBeCloseTo(40);
      expect(secondsUntil(add(dive, 'frozenHeading'), /compass has frozen. Steer by hand/)).toBeLessThan(15);
      expect([holds(dive), Math.abs(dive.truth.rates[2]) < 0.8]).toEqual([['z'], true]);
      expect(() => holding(dive, 'heading')).toThrow(/the compass has frozen/);
    },
  );

  it('does not chase a compass that steel bends, and holds again once the field is steady', () => {
    const dive = holding(atSea(builtIn('pro4'), { ...OPEN, tether_torque: 0 }), 'heading', 'depth').run(15);
    const before = heading(dive);
    expect(secondsUntil(add(dive, 'steel'), /Steel is bending the compass/)).toBeLessThan(1.5);
    expect([Math.abs(heading(dive) - before) < 10, holds(dive.run(0.1))]).toEqual([true, ['z']]);
    expect(() => holding(dive, 'heading')).toThrow(/steel is bending the compass/);
    expect(holds(holding(dive.run(45), 'heading'))).toContain('yaw');
  });

  it('cautions when the heading moves with no thrust to explain it, though the field is unchanged', () => {
    const dive = holding(atSea(builtIn('pro4'), OPEN), 'heading', 'depth');
    fly(dive, handFlying(1, 15));
    const { hull } = dive.run(12).simulator;
    expect(alarmsOf(dive)).toBe('');
    const from = dive.now;
    const compass = hull.compass.bind(hull);
    hull.compass = () => compass() + 0.7 * Math.min(1, dive.now - from);
    expect(secondsUntil(dive, /no thrust to explain it/)).toBeLessThan(1.5);
  });

  it('sees no steel in a minute of hand flying', () => {
    expect(fly(atSea(builtIn('pro4'), OPEN), handFlying(2)).alarms).toEqual([]);
  });

  it.each([0.002, 0.006])(
    'a depth that freezes with %f m of noise stops steering, and says so',
    (pressure_noise) => {
      const dive = holding(atSea(builtIn('pro4'), { ...OPEN, pressure_noise }), 'depth').run(30);
      expect(secondsUntil(add(dive, 'frozenDepth'), /depth (sensor|reading) has frozen/)).toBeLessThan(25);
      expect(Math.abs(dive.truth.position[2] - 10)).toBeLessThan(1.5);
    },
  );

  it('drops the altitude hold on a range that stays the same while the depth changes', () => {
    const dive = holding(
      atSea(builtIn('pro4'), {}, { depth: 3, instruments: ['ping1d'] }).run(2),
      'altitude',
    ).run(8);
    freeze(dive, 'altitude');
    dive.command({
      type: 'setTarget',
      dof: 'altitude',
      value: dive.flight.arbiter.tasks.altitude.target - 1,
    });
    expect(secondsUntil(dive, /Altitude hold is off: the altitude has frozen/)).toBeLessThan(5);
    expect(dive.run(8).truth.position[2]).toBeLessThan(5);
  });

  it('withdraws its caution of a frozen range once the instrument is silent', () => {
    const dive = atSea(builtIn('pro4'), {}, { depth: 3, instruments: ['ping1d'] }).run(2);
    const cautioned = () => dive.flight.alarms.has('unfit:altitude');
    freeze(dive, 'altitude');
    dive.sticks({ heave: 1 });
    dive.run(20, cautioned);
    dive.sticks({});
    expect([cautioned(), dive.run(12) && cautioned()]).toEqual([true, true]);
    dive.simulator.hull.setFaults(['silentInstruments']);
    expect(dive.run(12) && cautioned()).toBe(false);
  });

  it('drops station keeping on a DVL that repeats itself under thrust', () => {
    const dive = atSea(builtIn('pro4'), {}, { depth: 3, instruments: ['waterlinked-dvl'] }).run(2);
    freeze(holding(dive, 'station').run(3), 'velocity');
    dive.command({ type: 'nudge', forward: 3, starboard: 0, down: 0 });
    expect(secondsUntil(dive, /control is off: the DVL has frozen/)).toBeLessThan(5);
  });

  it('pauses a mission within 12 s on fixes that repeat themselves', () => {
    const dive = atSea(builtIn('pro4'), {}, { depth: 3, instruments: ['ugps'] }).run(8);
    dive.command({ type: 'startMission', mission: missionOf('waypoints', [[30, 2]]) }).run(10);
    freeze(dive, 'position');
    expect(secondsUntil(dive, /position fix has frozen.*mission is paused/)).toBeLessThan(12);
  });

  it('takes a sentence that is repeated, time and all, for no new fix', () => {
    const sentence = Buffer.from('$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n');
    const parser = KINDS.nmea.createParser();
    expect([1, 2, 3].map(() => parser.push(sentence).length)).toEqual([1, 0, 0]);
  });
});

it("keeps to the hull's rating by pressure, wherever the depth was zeroed", () => {
  const dive = atSea(builtIn('pro4'), { water_depth: 400 }, { depth: 40 })
    .command({ type: 'zeroDepth' })
    .run(2);
  const ask = (value) => () => dive.command({ type: 'setTarget', dof: 'z', value });
  expect(ask(290)).toThrow(/rated depth of 305 m, which is 26[45](\.\d)? m below where the depth was zeroed/);
  expect(ask(260)).not.toThrow();
});

it("refuses a stand-off beyond the sonar's range, in the pilot's units", () => {
  const options = { depth: 3, heading: 4.7, instruments: ['ping360'], sonar: { sector: 30, range: 15 } };
  const dive = atSea(builtIn('pro4'), {}, { ...options, settings: { units: 'imperial' } }).run(3);
  expect(() => dive.command({ type: 'setTarget', dof: 'standOff', value: 50 })).toThrow(
    /at most 4\d(\.\d)? ft/,
  );
});

it('keeps the leak alarm while the link is lost and reopened', () => {
  const dive = fault(atSea(builtIn('pro4')), 'leak').run(6);
  fault(dive, 'leak', 'silence').run(2).flight.reconnect(dive.now);
  expect(alarmsOf(dive.run(5))).toMatch(/Link lost.*leaking|leaking.*Link lost/);
});

it("flies the same bytes, whatever the file's simulator section says", () => {
  const actual = builtIn('pro4');
  const wires = [actual, builtIn('pro4', { 'leadline.simulator.mass': 60 })].map((described) => {
    const dive = atSea(described, {}, { actual, depth: 3, instruments: ['ugps'] }).run(4);
    const wire = tap(dive.command({ type: 'startMission', mission: missionOf('waypoints', [[9, 2]]) }));
    return watch(dive, 5, () => wire.last.thrust.join());
  });
  expect([new Set(wires[0]).size > 20, wires[1]]).toEqual([true, wires[0]]);
});

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { cleanUp, scratchFolder } from '../../e2e/support/processes';
import { builtIn } from '../../e2e/support/vehicles';
import { SurfacePressure } from '../settings/surface-pressure';
import { Lockstep } from '../simulator/lockstep';
import { DepthGauge } from './sense/depth-gauge';

afterEach(cleanUp);
const alarmsOf = (dive) =>
  dive.flight
    .status(dive.now)
    .alarms.map(({ level, text }) => `${level}: ${text}`)
    .join(' ');
const depthOf = (dive) => dive.truth.position[2];
const limited = (depthLimit, { law = 'adaptive', ...options } = {}) =>
  new Lockstep(builtIn('pro4', { 'leadline.modes.hold.z.law': law }), {
    depth: 3,
    settings: { depthLimit },
    ...options,
  }).arm();

describe('rule 15: the depth limit', () => {
  it('refuses a target beyond the rating, in the units of the screen', () => {
    const dive = limited(null, { settings: { units: 'imperial' } });
    expect(() => dive.command({ type: 'setTarget', dof: 'z', value: 5000 })).toThrow(
      /rated depth of 1000.7 ft/,
    );
    expect(dive.flight.controller.loops).toEqual([]);
  });

  it.each([
    { type: 'setTarget', dof: 'z', value: 3.4 },
    { type: 'setTarget', dof: 'altitude', value: 1 },
    { type: 'nudge', forward: 0, starboard: 0, down: 1 },
    { type: 'startStepTest', dof: 'z', size: 1, count: 1, holdS: 5 },
    { type: 'startAutotune', dof: 'z' },
  ])('refuses %o', (command) => {
    const dive = limited(3.2, { instruments: ['waterlinked-dvl'] });
    expect(() => dive.command(command)).toThrow(/beyond the job's depth limit of 3.2 m/);
  });

  it.each([
    ['adaptive', 0.1],
    ['pid', 0.25],
    ['onboard', 0.4],
  ])(
    'stops the %s hold that is steered down at the limit, and lets it up again',
    { tags: 'slow' },
    (law, slack) => {
      const dive = limited(5, { law }).command({ type: 'setGain', gain: 1 });
      dive.command({ type: 'setHold', hold: 'depth', on: true }).run(3).sticks({ heave: 1 });
      let deepest = 0;
      dive.run(30, () => void (deepest = Math.max(deepest, depthOf(dive))));
      expect(Math.abs(deepest - 5)).toBeLessThan(slack);
      expect(dive.flight.controller.loop('z').setpoint.target).toBeLessThan(5.001);
      expect(alarmsOf(dive)).toMatch(/job's depth limit of 5 m/);
      const before = depthOf(dive);
      expect(depthOf(dive.sticks({ heave: -1 }).run(2))).toBeLessThan(before - 0.1);
    },
  );

  it('alarms beyond it by hand, and a hold there neither dives further nor rises by itself', () => {
    const dive = limited(4).sticks({ heave: 1 });
    dive
      .run(60, () => depthOf(dive) > 5)
      .sticks({})
      .run(2);
    expect(alarmsOf(dive)).toMatch(/alarm: Beyond the job's depth limit of 4 m/);
    const held = depthOf(dive.command({ type: 'setHold', hold: 'depth', on: true }).run(6));
    expect(depthOf(dive.sticks({ heave: 1 }).run(6).sticks({}).run(4))).toBeCloseTo(held, 0.7);
    expect(held).toBeGreaterThan(4.8);
    expect(depthOf(dive.command({ type: 'setTarget', dof: 'z', value: 4.5 }).run(10))).toBeCloseTo(4.5, 0.7);
  });

  it('ends a thruster check that reaches it', () => {
    const dive = limited(0.5, { depth: 0 }).command({ type: 'startThrusterCheck' });
    dive.run(30, () => !dive.flight.arbiter.tasks.thrusterCheck.running);
    expect(dive.flight.takeResults()).toMatchObject([{ reason: 'it reached the depth limit' }]);
    expect(depthOf(dive)).toBeLessThan(0.6);
  });

  it('keeps an altitude hold above it when the seabed falls away', () => {
    const dive = limited(4, { instruments: ['waterlinked-dvl'] }).command({
      type: 'setTarget',
      dof: 'altitude',
      value: 4.3,
    });
    dive.command({ type: 'setHold', hold: 'heading', on: true }).run(8).sticks({ surge: 1 });
    dive.run(60, () => dive.truth.seabed > 8.8);
    expect([dive.truth.seabed > 8.8, depthOf(dive)]).toEqual([true, expect.closeTo(4, 0.7)]);
  });
});

describe('rule 15: a jump in a reading is no lunge', () => {
  /** A Defender on station over the bottom, whose navigation reports then pass through `spoil`. */
  function fastestAfter(spoil) {
    const dive = new Lockstep(builtIn('defender'), {
      depth: 3,
      instruments: ['waterlinked-dvl'],
      settings: { odometryPosition: true },
    })
      .arm()
      .run(1);
    const { navigator } = dive.flight.senses;
    for (const hold of ['station', 'altitude']) dive.run(1).command({ type: 'setHold', hold, on: true });
    dive.run(10);
    const accept = navigator.accept.bind(navigator);
    navigator.accept = (source, reading, now) => accept(source, spoil(reading), now);
    const hear = navigator.hear.bind(navigator);
    navigator.hear = (id, heard, now) => hear(id, spoil(heard), now);
    let fastest = 0;
    dive.run(6, () => void (fastest = Math.max(fastest, Math.hypot(...dive.truth.velocity))));
    return [fastest, alarmsOf(dive)];
  }

  it.each([
    ['position', (report) => ({ ...report, position: report.position?.map((metres) => metres + 20) })],
    ['altitude', (heard) => ({ ...heard, altitudeM: heard.altitudeM + 1.5 })],
    ['depth', (report) => ({ ...report, depth: report.depth && report.depth + 4 })],
  ])('drops the hold when %s jumps', { tags: 'slow' }, (_, spoil) => {
    const [fastest, alarms] = fastestAfter(spoil);
    expect(fastest).toBeLessThan(0.3);
    expect(alarms).toMatch(/jumped/);
  });
});

describe('the surface pressure', () => {
  const FRESH = 997;
  it.each([
    ['a lake, restarted at 2 m', 800, 995.5, 2, 'remembered'],
    ['a lake, restarted at 5 m', 800, 1288.9, 5, 'remembered'],
    ['a deck after the glass has fallen', 1020, 1009, 0, 'measured'],
    ['a first start on deck', undefined, 800, 0, 'measured'],
    ['a first start under water', undefined, 1502, 5, 'guessed'],
  ])('gives the depth on %s', (_, remembered, mbar, depth, source) => {
    const gauge = new DepthGauge(undefined, remembered);
    expect([gauge.depthAt(mbar, FRESH), gauge.datum.source]).toEqual([expect.closeTo(depth, 1), source]);
  });

  it('is called a guess once the vehicle has risen above it, and zeroing can be undone', () => {
    const dive = limited(null).command({ type: 'zeroDepth' }).run(1);
    const read = () => [dive.flight.controller.state.z.value, dive.flight.senses.gauge.datum.source];
    expect([read(), alarmsOf(dive)]).toEqual([
      [expect.closeTo(0, 0), 'guessed'],
      expect.stringMatching(/a guess/),
    ]);
    dive.command({ type: 'undoZeroDepth' }).run(1);
    expect([read(), alarmsOf(dive)]).toEqual([[expect.closeTo(depthOf(dive), 0.7), 'measured'], '']);
    expect(() => dive.command({ type: 'undoZeroDepth' })).toThrow(/not been zeroed/);

    dive.flight.senses.gauge.datum = { mbar: 1213, source: 'measured' };
    expect(alarmsOf(dive.run(2))).toBe('');
    expect(alarmsOf(dive.sticks({ heave: -1 }).run(20))).toMatch(/Depth is a guess/);
  });

  it('is remembered for half a day, and never from a guess or a damaged file', async () => {
    const folder = scratchFolder();
    const store = new SurfacePressure(folder);
    store.keep({ mbar: 800, source: 'measured' }, 0);
    store.keep({ mbar: 1013, source: 'guessed' }, 1);
    expect([await store.recall(11 * 3.6e6), await store.recall(13 * 3.6e6)]).toEqual([800, undefined]);
    writeFileSync(
      join(folder, 'surface.json'),
      '{"version": 1, "mbar": 990, "usedAt": "1970-01-01T00:00:00.000Z"}',
    );
    expect(await store.recall(0)).toBe(990);
    writeFileSync(join(folder, 'surface.json'), '{"version": 1, "mb');
    expect(await store.recall(0)).toBeUndefined();
  });
});

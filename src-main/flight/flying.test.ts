import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedData } from '../../e2e/support/shared-data';
import { builtIn, filesAt, PERFECT } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { DOFS } from '@shared/vehicle/axes';
import { degrees, radians, rms, sum } from '@shared/maths/scalar';
import { loadVehicle } from '@shared/vehicle/load';
import { flySteps } from '../simulator/experiments';
import { Lockstep } from '../simulator/lockstep';
import { DEFAULT_FLIGHT_SETTINGS } from '@shared/contract/flight-config';

const armed = (vehicle = builtIn('pro4'), options = {}) =>
  new Lockstep(vehicle, { depth: 3, ...options }).arm();
const status = (dive) => dive.flight.status(dive.now);
const collect = (dive, seconds, read) => {
  const values = [];
  dive.run(seconds, () => void values.push(read()));
  return values;
};
const mean = (values) => sum(values) / values.length;
const truthOf = ({ truth: { position, attitude, velocity, rates } }, dof) =>
  [...position, ...attitude, ...velocity, ...rates][DOFS.indexOf(dof)];

describe('manual flight', () => {
  it.each([
    [{ surge: 1 }, [100, 100, 0]],
    [{ yaw: 1 }, [60, -60, 0]],
    [{ heave: -1 }, [0, 0, 100]],
    [{ surge: 1, yaw: 1 }, [100, -20, 0]],
    [{ sway: 1, roll: 1, surge: 0.05 }, [0, 0, 0]],
  ])('sends %o as %o', (sticks, thrust) => {
    const dive = armed();
    const wire = tap(dive);
    dive.command({ type: 'setGain', gain: 1 }).sticks(sticks).run(0.05);
    expect(wire.last.thrust).toEqual(thrust);
  });

  it('rests the bus in straight manual flight only, and never makes a stick wait for the rest', () => {
    const dive = armed(builtIn('pro4'));
    const rate = () => dive.run(2).flight.driver.meter.rate(dive.now);
    expect(rate()).toBeCloseTo(60, -0.6);
    const wire = tap(dive);
    for (let move = 0; move < 20; move++) {
      const { now } = dive.run(0.103).sticks({ surge: move % 2 ? 1 : -1 });
      dive.run(0.05);
      const answer = wire
        .since(now)
        .find(({ thrust }) => thrust[0] > 0 === (move % 2 === 1) && thrust[0] !== 0);
      expect(answer.time - now).toBeLessThan(0.008);
    }
    dive.sticks({ yaw: 0.5 });
    expect(rate()).toBeGreaterThan(95);
    dive.sticks({}).run(3).command({ type: 'setHold', hold: 'depth', on: true });
    expect(rate()).toBeGreaterThan(95);
  });

  it('counts a reply that never comes as an error, and one that is only late as none', () => {
    const dive = armed();
    const { flight } = dive;
    const receive = flight.receive.bind(flight);
    const held = [];
    const errorsAfterStall = (deliver) => {
      flight.receive = (bytes) => void held.push(bytes);
      dive.run(0.2);
      flight.receive = receive;
      for (const bytes of held.splice(0)) if (deliver) receive(bytes, dive.now);
      return dive.run(0.5).flight.driver.meter.errors;
    };
    expect(errorsAfterStall(true)).toBe(0);
    expect(errorsAfterStall(false)).toBeGreaterThan(1);
  });

  it('sets lights, tilt and focus, also while disarmed', () => {
    const dive = new Lockstep(builtIn('pro4')).run(1);
    const wire = tap(dive);
    dive.command({ type: 'setAccessories', lights: 0.4, tilt: radians(-30), focus: 0.25 }).run(0.05);
    expect(wire.last).toMatchObject({ lights: 40, tilt: -30, focus: 25, stopped: true });
  });

  it('reaches the rated 4.2 knots in the simulator, while it runs straight', () => {
    expect(
      armed(builtIn('pro4', { 'leadline.simulator.munk': 0 }))
        .command({ type: 'setGain', gain: 1 })
        .sticks({ surge: 1 })
        .run(4).truth.velocity[0] / 0.5144,
    ).toBeCloseTo(4.2, 1);
  });

  it('flies through echo, corruption, truncation and delay, and counts the errors', () => {
    const dive = armed().command({ type: 'setTarget', dof: 'yaw', value: 1 });
    dive.simulator.hull.setFaults(['echo', 'corruption', 'truncation']);
    expect(dive.run(20).truth.attitude[2]).toBeCloseTo(1, 1);
    expect(dive.flight.driver.meter.errors).toBeGreaterThan(50);
    dive.simulator.hull.setFaults(['delay']);
    expect(dive.run(5).flight.safety.armed).toBe(true);
  });

  it('measures depth by the water’s density, from a zero that a reconnect keeps', () => {
    const dive = armed(undefined, { depth: 0, settings: { waterDensity: 997 } });
    dive.sticks({ heave: 1 }).run(8).sticks({}).run(3);
    dive.flight.reconnect(dive.now);
    expect(dive.run(1).flight.controller.state.z.value).toBeCloseTo((dive.truth.position[2] * 1025) / 997, 1);
    expect(dive.command({ type: 'zeroDepth' }).run(0.1).flight.controller.state.z.value).toBeCloseTo(0, 1);
  });
});

describe('holds', () => {
  it('on the PRO4, overshoots a 1 m step by under 10 cm and holds within 3 cm', () => {
    const dive = armed().command({ type: 'setHold', hold: 'depth', on: true }).run(4);
    const target = dive.flight.controller.loop('z').setpoint.target + 1;
    const errors = collect(
      dive.command({ type: 'setTarget', dof: 'z', value: target }),
      25,
      () => dive.truth.position[2] - target,
    );
    expect(Math.max(...errors)).toBeLessThan(0.1);
    expect(rms(errors.slice(600))).toBeLessThan(0.03);
  });

  it.each(
    ['pid', 'adaptive', 'onboard'].flatMap((law) => [
      [law, 'yaw', 'heading', 'yaw', radians(4)],
      [law, 'z', 'depth', 'heave', 0.06],
    ]),
  )('%s on %s gives way to the stick at once, and does not spring back', (law, dof, hold, axis, slack) => {
    const dive = armed(builtIn('pro4', { [`leadline.modes.hold.${dof}.law`]: law }))
      .command({ type: 'setHold', hold, on: true })
      .run(4);
    const wire = tap(dive);
    const push = () => (axis === 'yaw' ? wire.last.thrust[0] : -wire.last.thrust[2]);
    const meanPush = (seconds) => mean(collect(dive, seconds, push));
    const before = meanPush(1);
    dive.sticks({ [axis]: 0.8 });
    expect(meanPush(0.25) - before).toBeGreaterThanOrEqual(2);
    const path = collect(dive.run(2).sticks({}), 8, () => truthOf(dive, dof));
    // The vehicle's own hold starts only once the vehicle has coasted to a stop, and its law is not ours.
    expect(Math.max(...path) - path.at(-1)).toBeLessThan(law === 'onboard' ? 4 * slack : slack);
    expect(status(dive).holds[hold].on).toBe(true);
  });

  it('takes the short way across north', () => {
    const dive = armed(undefined, { heading: radians(-10) }).command({
      type: 'setTarget',
      dof: 'yaw',
      value: radians(20),
    });
    const path = collect(dive, 6, () => degrees(dive.truth.attitude[2]));
    expect([Math.min(...path), Math.max(...path)]).toEqual([expect.closeTo(-10, -1), expect.closeTo(21, -1)]);
  });

  it('does not bump when a gain or the law changes', () => {
    const pid = { 'leadline.modes.hold.z.law': 'pid' };
    const dive = armed(builtIn('pro4', pid)).command({ type: 'setTarget', dof: 'z', value: 5 }).run(2.5);
    for (const edits of [
      { ...pid, 'control_modes.hold.z.p': 90 },
      { 'leadline.modes.hold.z.law': 'cascade' },
      { 'leadline.modes.hold.z.law': 'adaptive' },
    ]) {
      const loop = dive.run(0.5).flight.controller.loop('z');
      const before = loop.effort;
      dive.flight.retune(builtIn('pro4', edits), dive.now);
      dive.run(1, () => dive.flight.controller.tickedAt === dive.now);
      expect(loop.effort).toBeCloseTo(before, 1);
    }
  });

  it('runs at the controller frequency, through a configured filter', () => {
    const filters = { z: { numerator: [0.05], denominator: [1, -0.95] } };
    const dive = armed({ ...builtIn('pro4', { controller_frequency: 20 }), filters })
      .sticks({ heave: 1 })
      .run(4);
    expect(new Set(collect(dive, 2, () => dive.flight.controller.tickedAt)).size).toBeCloseTo(41, -0.5);
    // That filter trails a steady descent by 0.95 s.
    expect(
      (dive.truth.position[2] - dive.flight.controller.state.z.value) / dive.truth.velocity[2],
    ).toBeCloseTo(1, 0.6);
  });
});

describe('modes', () => {
  it('says why one is unavailable', () => {
    const dive = armed(builtIn('pro4', { 'control_modes.level.roll': { p: 1 } }));
    expect(status(dive).modes).toEqual(
      expect.arrayContaining([
        { name: 'level', unavailable: 'needs roll thrust' },
        { name: 'cruise', unavailable: expect.stringContaining('DVL') },
      ]),
    );
    expect(() => dive.command({ type: 'setMode', mode: 'level' })).toThrow(/roll thrust/);
  });

  it('gives no thrust in kill', () => {
    const dive = armed().command({ type: 'setMode', mode: 'kill' });
    const wire = tap(dive);
    dive.sticks({ surge: 1 }).run(0.5);
    expect(wire.commands.every(({ stopped }) => stopped)).toBe(true);
  });

  const TARGETS = {
    x: 1,
    y: -1,
    z: 4,
    roll: 0.3,
    pitch: -0.3,
    yaw: 2,
    surge: 0.3,
    sway: -0.2,
    heave: 0.15,
    roll_rate: 0.15,
    pitch_rate: 0.1,
    yaw_rate: 0.5,
  };
  const cases = [
    ...DOFS.map((dof, i) => [dof, i < 6 ? 'station' : 'velocity']),
    ...DOFS.slice(0, 6).map((dof) => [dof, 'position']),
  ];
  it.each(cases)('holds %s in mode %s on the eight-thruster frame', { tags: 'slow' }, (dof, mode) => {
    const dive = armed(builtIn('eight-thruster', mode === 'velocity' ? PERFECT : {}))
      .command({ type: 'setMode', mode })
      .run(2)
      .command({ type: 'setTarget', dof, value: TARGETS[dof] });
    const errors = collect(
      dive.run(mode === 'velocity' ? 4 : 10),
      2,
      () => truthOf(dive, dof) - TARGETS[dof],
    );
    expect(rms(errors)).toBeLessThan(0.05);
  });

  it('maps the sticks to angles when stabilized, and to rates in acro', { tags: 'slow' }, () => {
    const [stabilized, acro] = ['stabilized', 'acro'].map((mode) =>
      armed(builtIn('eight-thruster', PERFECT))
        .command({ type: 'setMode', mode })
        .command({ type: 'setGain', gain: 0.25 })
        .run(1),
    );
    expect(stabilized.sticks({ roll: 1, yaw: 1 }).run(5).truth.attitude[0]).toBeCloseTo(0.125, 1.5);
    expect(stabilized.truth.rates[2]).toBeCloseTo(0.25, 1);
    expect(acro.sticks({ roll: 1 }).run(3).truth.rates[0]).toBeCloseTo(0.25, 1);
    expect(acro.sticks({}).run(1).truth.attitude[0]).toBeGreaterThan(0.5);
  });

  it('ends a step test on any stick movement', () => {
    const dive = armed()
      .command({ type: 'startStepTest', dof: 'yaw', size: 1, count: 3, holdS: 5 })
      .run(2)
      .sticks({ surge: 0.3 })
      .run(0.1);
    expect([dive.flight.arbiter.results, dive.flight.controller.loops]).toEqual([
      [{ kind: 'stopped', routine: 'step', reason: 'a stick moved' }],
      [],
    ]);
  });

  it.each(['pro4', 'defender'])('finds the reversed thruster of the %s', { tags: 'slow' }, (id) => {
    const dive = armed(builtIn(id), { depth: 1 });
    dive.simulator.hull.setFaults(['reversedThruster']);
    const [first, ...others] = Object.values(dive.routine({ type: 'startThrusterCheck' }).verdicts);
    expect([first, new Set(others)]).toEqual(['reversed', new Set(['correct'])]);
  });
});

describe('navigation', { tags: 'slow' }, () => {
  const byDvl = { instruments: ['waterlinked-dvl'], settings: { odometryPosition: false } };
  const offStation = (dive, seconds) => {
    const [north, east] = dive.truth.position;
    return rms(
      collect(dive, seconds, () => Math.hypot(dive.truth.position[0] - north, dive.truth.position[1] - east)),
    );
  };

  it.each([
    ['odometry', {}],
    ['a DVL', byDvl],
  ])('keeps the Defender on station by %s in a 0.5 m/s current, also without one thruster', (_, options) => {
    const dive = armed(builtIn('defender'), options);
    dive.simulator.hull.setFaults(['current']);
    dive.command({ type: 'setHold', hold: 'station', on: true }).run(12);
    expect(offStation(dive, 120)).toBeLessThan(0.1);
    dive.simulator.hull.setFaults(['current', 'deadThruster']);
    expect(offStation(dive, 120)).toBeLessThan(0.3);
    expect(
      status(dive)
        .alarms.map(({ text }) => text)
        .join(),
    ).toMatch(/Fore port thruster: no reply.*surge \d+ %/);
  });

  it.each([
    ['defender', byDvl],
    ['pro4', byDvl],
    ['pro4', { settings: { roweOnBus: true } }],
  ])('takes the %s to a point (%#)', (id, options) => {
    const dive = armed(builtIn(id), options)
      .run(1)
      .command({ type: 'moveStation', north: -3, east: 2 })
      .run(30);
    expect(Math.hypot(dive.truth.position[0] + 3, dive.truth.position[1] - 2)).toBeLessThan(0.45);
    expect(dive.flight.senses.navigator.uncertainty).toBeGreaterThan(0.05);
  });

  it('cruises at a set speed and altitude over a rising seabed', () => {
    const dive = armed(undefined, { ...byDvl, heading: Math.PI }).command({
      type: 'setHold',
      hold: 'heading',
      on: true,
    });
    dive
      .command({ type: 'setTarget', dof: 'altitude', value: 3 })
      .command({ type: 'setTarget', dof: 'surge', value: 0.5 })
      .run(30);
    const [north, , depth] = dive.truth.position;
    expect([8 + Math.sin(north / 12) - depth, dive.truth.velocity[0], north]).toEqual([
      expect.closeTo(3, 1),
      expect.closeTo(0.5, 1),
      expect.toSatisfy((value) => value < -10),
    ]);
  });

  it('drops to heading and depth hold within a second of losing bottom lock, without a lurch', () => {
    const dive = armed(builtIn('defender'), byDvl)
      .command({ type: 'setHold', hold: 'station', on: true })
      .run(10);
    dive.simulator.hull.setFaults(['noBottomLock']);
    dive.run(1);
    expect([
      status(dive)
        .loops.map(({ dof }) => dof)
        .sort(),
      status(dive).alarms[0].text,
    ]).toEqual([['yaw', 'z'], expect.stringContaining('Holding heading and depth')]);
    expect(Math.max(...collect(dive, 3, () => Math.hypot(...dive.truth.velocity)))).toBeLessThan(0.08);
  });

  it("applies a sensor's mounting, and counts what it rejects", () => {
    const mountings = {
      ...DEFAULT_FLIGHT_SETTINGS.mountings,
      dvl: { offset: [-0.5, 0, 0], rotation: [0, 0, Math.PI / 2] },
    };
    const dive = armed(builtIn('pro4', { ...PERFECT, 'leadline.simulator.tether_torque': 0 }), {
      settings: { mountings },
    })
      .sticks({ yaw: 0.5 })
      .run(3);
    // Turning on the spot, a sensor at the stern moves to port. Mounted facing starboard, it reports that as astern.
    const { controller } = dive.flight;
    const { navigator } = dive.flight.senses;
    const speeds = collect(dive, 2, () => {
      navigator.accept('dvl', { velocity: [-0.5 * dive.truth.rates[2], 0, 0] }, dive.now);
      return [controller.state.surge.value, controller.state.sway.value];
    });
    expect(Math.hypot(...[0, 1].map((i) => mean(speeds.map((pair) => pair[i]))))).toBeLessThan(0.06);
    for (const reading of ['rejected', { velocity: [5, 0, 0] }])
      dive.flight.senses.navigator.accept('dvl', reading, dive.now);
    expect(dive.flight.senses.navigator.rejected).toBe(2);
  });
});

describe('imported vehicles fly in the simulator', { tags: 'slow' }, () => {
  const flies = (files, dof = 'yaw') => {
    const { steps, failure } = flySteps(armed(loadVehicle(files)), {
      dof,
      size: 0.5,
      count: 1,
      holdS: 25,
      tolerance: 0.15,
    });
    expect([failure, steps[0].settleS]).toEqual([undefined, expect.any(Number)]);
  };

  it.each(['yaw', 'z'])('our own, in %s', (dof) =>
    flies(filesAt('e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf'), dof),
  );

  it.skipIf(!hasSharedData).each([
    ['alpha_std', 'control.yaml', 'base.urdf.xacro'],
    ['race', 'control.yaml', 'base.urdf.xacro'],
    ['mvp2_test_robot_ros2', 'config.yaml', 'mvp_control.yaml', 'base.urdf'],
  ])('%s (needs ../shared/data)', (folder, ...names) => {
    for (const dof of ['yaw', 'z'])
      flies(filesAt(...names.map((name) => sharedData('mvp', folder, name))), dof);
  });

  it.skipIf(!hasSharedData)("the examples in mvp_control's reference (needs ../shared/reference)", () => {
    const reference = readFileSync(sharedData('../reference/mvp-control-parameters.txt'), 'utf8');
    const keys = [
      'control_allocation_matrix',
      'thruster_ids',
      'thruster_command_topics',
      'thruster_force_topics',
      'thruster_polynomials',
      'thruster_limits',
      'control_modes',
    ];
    flies([
      {
        name: 'reference.yaml',
        text: keys.map((key) => new RegExp(`^${key}:\\n(?: .*\\n?|\\n)+`, 'm').exec(reference)[0]).join('\n'),
      },
    ]);
  });
});

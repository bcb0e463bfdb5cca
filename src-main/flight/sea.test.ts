import { describe, expect, it } from 'vitest';
import {
  alarmsOf,
  atSea,
  fly,
  handFlying,
  holding,
  MEASURES,
  SEA_VEHICLES,
  seaTrials,
  thrustOn,
  watch,
  withLaw,
  withPlant,
} from '../../e2e/support/sea';
import { describeSeaCases } from '../../e2e/support/sea-suites';
import { builtIn } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { thrustAt } from '@shared/control/learn/thruster-shape';
import { degrees, radians, rms, sum, TURN } from '@shared/maths/scalar';
import { Lockstep } from '../simulator/lockstep';

const SWELL = { wave_amplitude: 0.3, wave_period: 6, water_depth: 5 };
const targetOf = ({ flight }, dof) => flight.controller.loop(dof).setpoint.target;
const horizontals = ({ thrusters }) => thrusters.map(({ contribution }) => contribution[3] !== 0);

describe.each(SEA_VEHICLES)('%s as it ships', (id) => {
  const vehicle = builtIn(id);

  it(
    'meets the worst column of the sea trial on three drawn vehicles, and is accused of nothing',
    { tags: 'slow' },
    () => {
      const results = seaTrials(vehicle, 3, 2);
      for (const [key, [, , , worst]] of Object.entries(MEASURES))
        expect(results[key].worst, key).toBeLessThan(worst);
      expect(results.trials.flatMap(({ alarms }) => alarms)).toEqual([]);
    },
  );

  it.each([
    ['pressed on the bottom', { water_depth: 3.5 }, { heave: 1 }],
    ['flown in waves', SWELL, {}],
  ])('starts the next dive soundly after being %s', { tags: 'slow' }, (_, water, sticks) => {
    const first = atSea(vehicle, water, { depth: 3 }).sticks(sticks).run(30);
    fly(first, handFlying(1, water === SWELL ? 60 : 0, 3));
    const z = first.flight.controller.learners.z.model();
    for (const gain of [z.gain, z.gain / 90, z.gain * 30]) {
      const dive = holding(
        atSea({ ...vehicle, learned: { z: { ...z, gain } } }, { water_depth: 40 }),
        'depth',
      );
      const errors = watch(dive, 20, () => Math.abs(dive.truth.position[2] - 10));
      expect(Math.max(...errors), `stored gain ${gain}`).toBeLessThan(0.2);
    }
  });

  it.each([null, 'hold', id === 'pro4' ? 'rate' : 'velocity'])(
    'catches reversed thrusters within one turn in mode %s',
    { tags: 'slow' },
    (mode) => {
      const thruster_health = horizontals(vehicle).map((reversed) => (reversed ? -1 : 1));
      const dive = atSea(vehicle, { thruster_health, water_depth: 40 }).command({ type: 'setMode', mode });
      dive
        .sticks({ yaw: 0.9 })
        .run(0.5)
        .sticks({ yaw: mode ? 0 : 0.9 });
      dive.run(30, () => /reversed/.test(alarmsOf(dive)));
      expect(alarmsOf(dive)).toMatch(/reversed/);
      expect(Math.abs(dive.truth.attitude[2])).toBeLessThan(TURN);
      const wire = tap(dive.sticks({}).run(5));
      expect(dive.run(0.2) && wire.last.stopped).toBe(true);
    },
  );

  it('starts no thrust from a stick that was over in kill', () => {
    const dive = atSea(vehicle).command({ type: 'setMode', mode: 'kill' }).sticks({ surge: 1 }).run(0.5);
    const wire = tap(dive);
    dive.command({ type: 'setMode', mode: null }).run(1);
    expect(wire.commands.every(({ stopped }) => stopped)).toBe(true);
    expect(dive.sticks({}).run(0.1).sticks({ surge: 1 }).run(0.1) && wire.last.stopped).toBe(false);
  });
});

describeSeaCases((launch, { law }) => {
  it('rides waves on under a tenth of its vertical thrust', { tags: 'slow' }, () => {
    const dive = holding(launch({ ...SWELL, net_buoyancy: 0.3 }, { depth: 3.5 }), 'heading', 'depth').run(40);
    expect(rms(watch(dive, 60, () => thrustOn(dive, 'z')))).toBeLessThan(0.1);
    const errors = watch(dive, 12, () => dive.truth.position[2] - targetOf(dive, 'z'));
    expect(Math.abs(sum(errors) / errors.length)).toBeLessThan(0.1);
    expect(alarmsOf(dive)).toBe('');
  });

  it('takes no notice of one wild compass sample', { tags: 'slow' }, () => {
    const paths = [0, 20].map((glitch) => {
      const dive = holding(launch({ compass_glitches: 0 }), 'heading').run(20);
      dive.simulator.hull.glitch = radians(glitch);
      return watch(dive, 1.5, () => degrees(dive.truth.attitude[2]));
    });
    const [calm, wild] = paths.map((path) => Math.max(...path.map((value) => Math.abs(value - path[0]))));
    expect(wild - calm).toBeLessThan(1);
  });

  it('resumes on its targets after 0.6 s of lost replies', () => {
    const dive = holding(launch({ net_buoyancy: -6 }), 'heading', 'depth').run(30);
    const targets = ['yaw', 'z'].map((dof) => targetOf(dive, dof));
    const { hull } = dive.simulator;
    hull.faults = new Set(['windowsLink', 'silence']);
    dive.run(0.6);
    hull.faults = new Set(['windowsLink']);
    const errors = watch(dive, 10, () => Math.abs(dive.truth.position[2] - targets[1]));
    expect(['yaw', 'z'].map((dof) => targetOf(dive, dof))).toEqual(targets);
    expect(Math.max(...errors)).toBeLessThan(0.1);
  });

  it.each(['yaw', 'heave'])(
    'moves within a second on half %s stick at the lowest gain, against a move in hand',
    (axis) => {
      for (const way of [1, -1]) {
        const dive = holding(launch(), 'heading', 'depth').command({ type: 'setGain', gain: 0.25 }).run(15);
        const read = () => (axis === 'yaw' ? dive.truth.rates[2] : dive.truth.velocity[2]);
        const dof = axis === 'yaw' ? 'yaw' : 'z';
        dive.command({ type: 'setTarget', dof, value: targetOf(dive, dof) - 0.5 * way }).run(0.5);
        // A thruster that slews must first undo the thrust that it has, and no console can hurry it.
        const undoing = Math.abs(thrustOn(dive, dof)) / (dive.truth.plant.slew_rate || Infinity);
        const rates = watch(dive.sticks({ [axis]: way * 0.5 }), 1 + undoing, () => way * read());
        expect(Math.max(...rates)).toBeGreaterThan(axis === 'yaw' ? 0.02 : 0.005);
      }
    },
  );

  it('flies flat out ahead and astern without losing a hold', () => {
    const dive = holding(launch(), 'heading', 'depth').command({ type: 'setGain', gain: 1 }).run(3);
    const said = new Set();
    for (const surge of [-1, 1, 0]) watch(dive.sticks({ surge }), 8, () => said.add(alarmsOf(dive)));
    expect([...said].filter((text) => /reversed|off|manual|PID|held/.test(text))).toEqual([]);
    expect(dive.flight.controller.loops.map(({ lawName }) => lawName)).toEqual([law, law]);
  });
});

it(
  'keeps the eight-thruster frame on its heading at full astern, with station keeping on',
  { tags: 'slow' },
  () => {
    const dive = holding(
      atSea(builtIn('eight-thruster'), { water_depth: 40 }),
      'heading',
      'depth',
      'station',
    ).run(3);
    dive.command({ type: 'setGain', gain: 1 }).sticks({ surge: -1 }).run(4).sticks({}).run(8);
    expect(Math.abs(degrees(dive.truth.attitude[2]))).toBeLessThan(4);
    expect(alarmsOf(dive)).not.toMatch(/reversed|off|manual/);
  },
);

it(
  'warns of thrust in air, though it was started under water on a day of high pressure',
  { tags: 'slow' },
  () => {
    const vehicle = builtIn('pro4');
    const dive = new Lockstep(vehicle, { depth: 3, actual: withPlant(vehicle, { water_depth: 40 }) });
    dive.flight.senses.gauge.datum = undefined;
    dive.arm().run(1);
    // Air at 1026 mbar presses as 13 cm of water does.
    dive.truth.restraint = { depth: 0.13, heading: 0 };
    expect(alarmsOf(dive.run(1).sticks({ surge: 0.3 }).run(32))).toMatch(/Thrusters on for 30 s/);
  },
);

it('learns dead band, curve, astern weakness and slew from a minute of hand flying', { tags: 'slow' }, () => {
  const dive = atSea(builtIn('pro4'), {
    dead_band: 0.08,
    astern_thrust: 0.5,
    slew_rate: 1.25,
    water_depth: 40,
  });
  fly(dive, handFlying(3));
  const [port] = holding(dive, 'heading').run(20).flight.controller.learners.yaw.thrusters();
  const past = (0.5 - 0.08) / 0.92;
  expect(port.deadBand).toBeCloseTo(0.08, 1.4);
  expect(thrustAt(port, 0.5) / thrustAt(port, 1)).toBeCloseTo(0.3 * past + 0.7 * past ** 2, 1);
  expect(port.astern).toBeCloseTo(0.5, 0.6);
  expect(port.slewTime).toBeCloseTo(0.8, 0.4);
});

it('hands over to PID while the thrusters seem dead, and goes back to learning afterwards', () => {
  const dive = holding(atSea(builtIn('pro4'), { water_depth: 40 }), 'heading').run(5);
  const { controller } = dive.flight;
  const { learners } = controller;
  const sound = learners.yaw.implausibility;
  learners.yaw.implausibility = () => 'the thrusters seem to have no effect';
  expect(alarmsOf(dive.run(5))).toMatch(/from adaptive to PID: the thrusters/);
  learners.yaw.implausibility = sound;
  expect([alarmsOf(dive.run(15)), controller.loop('yaw').lawName]).toEqual(['', 'adaptive']);
});

it.each([
  ['a braked turn that stops in the dead band is not contact', 'defender', 10],
  ['a thrust curve that is wrong under way does not ring', 'defender', 47],
  ['a frame that tumbled in hand flying imagines no waves', 'eight-thruster', 6],
])('%s', { tags: 'slow' }, (_, id, seed) => {
  const [trial] = seaTrials(withLaw(id, 'adaptive'), 1, seed).trials;
  const missed = Object.keys(MEASURES).filter((key) => !(trial[key] <= MEASURES[key][3]));
  expect([missed, trial.alarms]).toEqual([[], []]);
});

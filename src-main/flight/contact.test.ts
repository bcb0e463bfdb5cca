import { expect, it } from 'vitest';
import { alarmsOf, changePlant, holding, thrustOn, watch } from '../../e2e/support/sea';
import { describeSeaCases } from '../../e2e/support/sea-suites';
import { builtIn } from '../../e2e/support/vehicles';
import { Lockstep } from '../simulator/lockstep';
import { degrees, radians, rms, sum } from '@shared/maths/scalar';

const BOTTOM = { water_depth: 5, wave_amplitude: 0 };
const depthOf = ({ truth }) => truth.position[2];
const headingOf = ({ truth }) => degrees(truth.attitude[2]);
const surgeOf = ({ simulator: { hull } }) =>
  sum(hull.vehicle.thrusters.map(({ contribution }, i) => contribution[3] * hull.thrust[i]));
const targetOf = ({ flight }, dof) => flight.controller.loop(dof).setpoint.target;
const isHeld = (dive) => /held fast/.test(alarmsOf(dive));
const secondsUntil = (dive, happened, most = 20) => -dive.now + dive.run(most, happened).now;
/** The most thrust on an axis, less what the vehicle needs to hover. */
const mostPush = (dive, dof, seconds) => {
  const { fullEffort } = dive.flight.controller.learners[dof].layout;
  const hover = dof === 'z' ? dive.truth.plant.net_buoyancy / fullEffort : 0;
  return Math.max(...watch(dive, seconds, () => Math.abs(thrustOn(dive, dof) - hover)));
};

describeSeaCases((launch, { law }) => {
  it('lands lightly, says so, and lifts off within a second', { tags: 'slow' }, () => {
    const dive = holding(launch(BOTTOM, { depth: 4 }), 'heading', 'depth').run(5);
    dive.sticks({ heave: 0.5 }).run(30, () => depthOf(dive) > 4.84);
    dive.run(3);
    expect(alarmsOf(dive)).toMatch(/held fast, on the bottom/);
    dive.sticks({}).run(0.5);
    expect(Math.max(...watch(dive, 30, () => thrustOn(dive, 'z')))).toBeLessThan(0.25);
    const before = depthOf(dive);
    expect(before - depthOf(dive.sticks({ heave: -0.5 }).run(1))).toBeGreaterThan(0.005);
    expect(isHeld(dive.run(2))).toBe(false);
  });

  it('touches down and is let go at once, without pressing on', () => {
    const dive = holding(launch(BOTTOM, { depth: 4 }), 'depth').run(5);
    dive.sticks({ heave: 1 }).run(30, () => depthOf(dive) > 4.84);
    dive.run(0.3).sticks({}).run(0.5);
    expect(Math.max(...watch(dive, 30, () => thrustOn(dive, 'z')))).toBeLessThan(0.25);
  });

  it.each([
    ['under the bottom', 4.5, 5.05, -1],
    ['at the surface', 0.5, 0, 1],
  ])('with a target %s, backs off and obeys the lowest gain', { tags: 'slow' }, (_, depth, target, heave) => {
    const dive = holding(launch(BOTTOM, { depth }), 'depth').run(4);
    dive.command({ type: 'setTarget', dof: 'z', value: target }).run(25);
    expect(mostPush(dive, 'z', 20)).toBeLessThan(0.3);
    const before = depthOf(dive);
    dive.command({ type: 'setGain', gain: 0.25 }).sticks({ heave }).run(1);
    expect((depthOf(dive) - before) * heave).toBeGreaterThan(0.005);
    expect((depthOf(dive.run(4)) - before) * heave).toBeGreaterThan(0.2);
  });

  it.each([
    ['turned on deck', 10, undefined, 0],
    ['snagged', 25, 12, 4],
  ])('sees within 3 s that it is %s, and swings under 10° when freed', (_, pulled, stiffness, depth) => {
    const dive = holding(launch({}, { depth }), 'heading').run(6);
    const start = headingOf(dive);
    const { truth } = dive;
    for (let share = 0.02; share <= 1; share += 0.02) {
      truth.restraint = { heading: radians(start + share * pulled), stiffness };
      dive.run(0.01);
    }
    expect(secondsUntil(dive, () => isHeld(dive))).toBeLessThan(3);
    expect(mostPush(dive.run(1.5), 'yaw', 10)).toBeLessThan(0.1);
    truth.restraint = undefined;
    expect(start - Math.min(...watch(dive, 4, () => headingOf(dive)))).toBeLessThan(10);
    expect(rms(watch(dive.run(9), 6, () => headingOf(dive) - start))).toBeLessThan(4);
    expect(isHeld(dive)).toBe(false);
  });

  it('learns nothing from a short push by hand against a snag', () => {
    const [snagged, untouched] = [true, false].map((snags) => {
      const dive = launch().run(2);
      if (snags) {
        dive.truth.restraint = { heading: dive.truth.attitude[2], depth: depthOf(dive) };
        dive.sticks({ yaw: -0.9 }).run(1.2).sticks({}).run(6).truth.restraint = undefined;
      }
      holding(dive, 'heading').run(0.5).sticks({ yaw: -0.9 });
      return Math.max(...watch(dive, 3, () => -dive.truth.rates[2]));
    });
    expect(snagged).toBeLessThan(1.5 * untouched);
  });

  it('lets the pilot pull free of a snag that holds its heading, with the thrust of manual flight', () => {
    const [held, byHand] = [holding(launch(), 'heading'), holding(launch())].map((dive) => {
      dive.run(6).truth.restraint = { heading: dive.truth.attitude[2] + radians(25), depth: depthOf(dive) };
      dive.run(4).sticks({ surge: 0.7 }).run(3);
      expect(dive.flight.status(dive.now).news).toEqual([]);
      return surgeOf(dive);
    });
    expect(held).toBeGreaterThan(0.8 * byHand);
  });

  it('does not push a floating vehicle down against the up stick', () => {
    const afloat = launch({ net_buoyancy: 6, wave_amplitude: 0.2, wave_period: 5 }, { depth: 1.5 });
    const dive = holding(afloat, 'depth').run(10);
    dive.sticks({ heave: -0.8 }).run(30, () => depthOf(dive) < 0.1);
    expect(Math.max(...watch(dive.run(1), 8, () => thrustOn(dive, 'z')))).toBeLessThan(0.01);
  });

  it.each([0.3, -0.3])(
    'gripping %f m from its depth, backs off, and comes back gently when freed',
    { tags: 'slow' },
    (offset) => {
      const dive = holding(launch(), 'heading', 'depth').run(10);
      dive.truth.restraint = { depth: depthOf(dive) };
      const target = targetOf(dive, 'z') + offset;
      dive.command({ type: 'setTarget', dof: 'z', value: target }).run(0.7);
      // Fixed gains are left to wind up by themselves to all that a payload could need.
      if (law === 'pid' && offset < 0) dive.run(60, () => isHeld(dive));
      expect(secondsUntil(dive, () => isHeld(dive))).toBeLessThan(3);
      expect(mostPush(dive.run(1.5), 'z', 10)).toBeLessThan(0.15);
      dive.truth.restraint = undefined;
      const past = watch(dive, 40, () => (depthOf(dive) - target) * Math.sign(offset));
      expect(Math.max(...past)).toBeLessThan(0.1);
      expect(Math.abs(past.at(-1))).toBeLessThan(0.06);
    },
  );

  it.each([6, -6])(
    'snagged with %i N of buoyancy, orders thrust the way of the stick within a second',
    (newtons) => {
      const dive = holding(launch({ net_buoyancy: newtons, wave_amplitude: 0 }, { depth: 4 }), 'depth').run(
        20,
      );
      const way = -Math.sign(newtons);
      const before = thrustOn(dive, 'z');
      dive.truth.restraint = { depth: depthOf(dive) };
      dive.sticks({ heave: 0.75 * way }).run(1);
      const { effort } = dive.flight.controller.loop('z');
      // A slow thruster takes a little longer to get there.
      expect([-before, effort, thrustOn(dive.run(0.3), 'z')].map(Math.sign)).toEqual([way, way, way]);
    },
  );

  it('carries a payload of 12 N and a current, and calls neither contact', { tags: 'slow' }, () => {
    const dive = holding(launch({ net_buoyancy: 0 }), 'heading', 'depth').run(10);
    const target = targetOf(dive, 'z');
    const start = headingOf(dive);
    changePlant(dive, { net_buoyancy: -12 });
    expect(watch(dive, 40, () => isHeld(dive))).not.toContain(true);
    expect(Math.abs(depthOf(dive) - target)).toBeLessThan(0.06);
    changePlant(dive, { current: [-0.3, 0.4] });
    expect(watch(dive, 40, () => isHeld(dive))).not.toContain(true);
    expect([Math.abs(headingOf(dive) - start) < 4, Math.abs(depthOf(dive) - target) < 0.06]).toEqual([
      true,
      true,
    ]);
  });
});

it.each([0, 4, 8, 12])(
  'stores no balance in a long snag on its target, under waves (seed %i)',
  { tags: 'slow' },
  (seed) => {
    const dive = new Lockstep(builtIn('pro4'), { seed, depth: 0.1 }).run(2).arm();
    dive.sticks({ heave: 1 }).run(9, () => depthOf(dive) > 0.5);
    holding(dive.sticks({}), 'heading', 'depth').run(2.5).simulator.hull.setFaults(['snag']);
    expect(mostPush(dive, 'z', 200)).toBeLessThan(1 / 3);
    expect(Math.abs(dive.flight.controller.watches.z.free)).toBeLessThan(0.05);
  },
);

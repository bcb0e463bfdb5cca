import { expect, it } from 'vitest';
import { firstHold, holdAfterPressing, turnAfterSnag } from '../../e2e/support/hold-trials';
import { alarmsOf, atSea, holding, withPlant } from '../../e2e/support/sea';
import { builtIn } from '../../e2e/support/vehicles';
import { percentile } from '@shared/maths/scalar';
import { Lockstep } from '../simulator/lockstep';

const pro4 = builtIn('pro4');

it('holds a new vehicle with worn thrusters before any hand flying', () => {
  const holds = [0, 1, 2, 3, 4].map((seed) => firstHold(pro4, seed));
  const median = (key) =>
    percentile(
      holds.map((hold) => hold[key]),
      0.5,
    );
  expect(median('heading')).toBeLessThan(5);
  // The aim is 12 cm. docs/performance.md gives the figure.
  expect(median('depth')).toBeLessThan(14);
});

it.each([
  [2, 0.5, 1],
  [3, 1, 1],
  [5, 0.7, 2],
  [4, 1, 0.4],
])('learns nothing from %i s on a snag, with %f of the stick worked every %f s', (seconds, size, period) => {
  for (const seed of [0, 1, 2]) {
    const { rate, back } = turnAfterSnag(pro4, seed, seconds, { size, period });
    expect(rate).toBeLessThan(1.5 * turnAfterSnag(pro4, seed, 0).rate);
    expect(back).toBeLessThan(6);
  }
});

it('holds depth on the dive after one that pressed on the bottom', () => {
  expect(holdAfterPressing(pro4, 0)).toBeLessThan(15);
});

it.each([
  ['yaw', 'heading', 20],
  ['yaw', 'heading', 200],
  ['z', 'depth', 3000],
])('stops a %s loop (%s) that a P of %i makes run away', (dof, hold, p) => {
  const vehicle = builtIn('pro4', {
    [`leadline.modes.hold.${dof}.law`]: 'pid',
    [`control_modes.hold.${dof}.p`]: p,
  });
  const dive = holding(atSea(vehicle, { water_depth: 40 }), hold).run(10);
  expect(alarmsOf(dive)).toMatch(/hold is off: its gains make the vehicle swing wildly/);
  expect(dive.flight.status(dive.now).runaway).toMatchObject({ dof, mode: 'hold' });
});

it.each([
  [{}, ['correct']],
  [{ thruster_health: [1, 1, -1] }, ['reversed']],
  [{ wave_amplitude: 0.3, wave_period: 5, net_buoyancy: 2 }, ['correct', 'too shallow']],
])('checks the vertical thruster from the surface with %j', (plant, fair) => {
  for (const seed of [0, 1, 2, 3]) {
    const dive = new Lockstep(pro4, { seed, actual: withPlant(pro4, plant) }).arm().run(0.5 * seed);
    expect(fair).toContain(dive.routine({ type: 'startThrusterCheck' }).verdicts.vertical);
  }
});

import { describe, expect, it } from 'vitest';
import { changed, oddPlant, STEPS, survey, thirdStep, withGains } from '../../e2e/support/plants';
import { holding, watch } from '../../e2e/support/sea';
import { builtIn, PERFECT } from '../../e2e/support/vehicles';
import { degrees, percentile, rms } from '@shared/maths/scalar';
import { flySteps, PAPER_TABLE, paperExperiment } from '../simulator/experiments';
import { Lockstep } from '../simulator/lockstep';

// These hold the learner to tight figures on perfect thrusters. sea.test.ts flies it on imperfect ones.
const pro4 = builtIn('pro4', PERFECT);
/** As `bestPid` finds them; the benchmark searches afresh. */
const BEST_PID = {
  yaw: { p: 3.2, i: 2.4, d: 0.5, feedforward: 0.12 },
  z: { p: 147, i: 7.1, d: 13.75, feedforward: 8 },
};

describe('the paper', () => {
  it("dai meets the paper's table on the ideal vLBV300", { tags: 'slow' }, () => {
    const ours = paperExperiment(builtIn('vlbv300-ideal'), 'dai');
    expect(ours.failure).toBeUndefined();
    for (const step of ['first', 'third']) {
      for (const metric of ['rms', 'overshoot', 'settleS'])
        expect(ours[step][metric]).toBeLessThanOrEqual(PAPER_TABLE[step][metric]);
    }
  });

  it('istr and open-loop dai follow it too, less closely', { tags: 'slow' }, () => {
    expect(paperExperiment(builtIn('vlbv300-ideal'), 'istr').third.rms).toBeLessThan(0.2);
    expect(paperExperiment(builtIn('vlbv300-ideal'), 'dai_open').third.rms).toBeLessThan(3);
  });

  it.each(['dai', 'istr'])(
    'the supervisor takes %s off a real PRO4, says why, and PID holds',
    { tags: 'slow' },
    (law) => {
      const dive = new Lockstep(builtIn('pro4', { 'leadline.modes.hold.yaw.law': law }), { depth: 3 })
        .arm()
        .command({ type: 'setTarget', dof: 'yaw', value: 0.5 });
      let furthest = 0;
      dive.run(25, () => void (furthest = Math.max(furthest, Math.abs(dive.truth.attitude[2] - 0.5))));
      expect(furthest).toBeLessThan(1.2);
      const { loops, alarms } = dive.flight.status(dive.now);
      expect([loops[0].law, alarms[0].text]).toEqual([
        'pid',
        expect.stringMatching(new RegExp(`from ${law} to PID: it`)),
      ]);
      expect(degrees(rms(watch(dive, 10, () => dive.truth.attitude[2] - 0.5)))).toBeLessThan(4);
    },
  );
});

describe('adaptive', () => {
  it('tracks the third step within 0.35° on the PRO4, at the median of five dives', { tags: 'slow' }, () => {
    const errors = [1, 2, 3, 4, 5].map((seed) => thirdStep(pro4, 'yaw', 'adaptive', { depth: 3, seed }));
    expect(percentile(errors, 0.5)).toBeLessThan(0.35);
  });

  it(
    'on 10 plants is stable, within 0.5° on nine in ten, and has a third of the best PID’s error',
    { tags: 'slow' },
    () => {
      const { worst, ninetieth, median } = survey(pro4, 'yaw', 'adaptive', 10);
      expect(worst).toBeLessThan(2);
      expect(ninetieth).toBeLessThan(0.5);
      expect(median).toBeLessThan(survey(withGains(pro4, 'yaw', BEST_PID.yaw), 'yaw', 'pid', 10).median / 3);
    },
  );

  it('on 10 plants has half the best PID’s error in depth', { tags: 'slow' }, () => {
    const { worst, median } = survey(pro4, 'z', 'adaptive', 10);
    expect(worst).toBeLessThan(0.2);
    expect(median).toBeLessThan(survey(withGains(pro4, 'z', BEST_PID.z), 'z', 'pid', 10).median / 2);
  });

  it('learns inertia, lag and buoyancy while the pilot steers', () => {
    const dive = new Lockstep(pro4, {
      depth: 3,
      actual: changed(pro4, { inertia: 2, thruster_lag: 0.15, net_buoyancy: 2 }),
    }).arm();
    for (let push = 0; push < 16; push++)
      dive.sticks({ yaw: push % 2 ? 0.4 : -0.4, heave: push % 2 ? -0.7 : 0.8 }).run(1.3);
    const { controller } = dive.flight;
    const [yaw, z] = ['yaw', 'z'].map((dof) => controller.modelForPid(controller.learners[dof]));
    expect([1 / yaw.gain / 0.252, 1 / z.gain / 20.1]).toEqual([
      expect.closeTo(1, 0.5),
      expect.closeTo(1, 0.5),
    ]);
    expect(yaw.lag + yaw.delay).toBeCloseTo(0.172, 1.2);
    // Part of a steady load is taken for thrust that is weaker one way.
    expect(Math.abs(z.bias * 20.1 + 2)).toBeLessThan(0.7);
  });

  it('neither drifts nor bursts in twenty minutes of holding still', { tags: 'slow' }, () => {
    const dive = new Lockstep(pro4, { depth: 3 }).arm().command({ type: 'setMode', mode: 'hold' });
    flySteps(dive, { ...STEPS.yaw, count: 2 });
    const { controller } = dive.run(5).flight;
    const heading = controller.loop('yaw').setpoint.target;
    const depth = controller.loop('z').setpoint.target;
    const gain = controller.modelForPid(controller.learners.yaw).gain;
    const worst = { heading: 0, depth: 0 };
    dive.run(1200, () => {
      worst.heading = Math.max(worst.heading, Math.abs(degrees(dive.truth.attitude[2] - heading)));
      worst.depth = Math.max(worst.depth, Math.abs(dive.truth.position[2] - depth));
    });
    expect(controller.loops.map(({ lawName }) => lawName)).toEqual(['adaptive', 'adaptive']);
    expect(worst.heading).toBeLessThan(1);
    expect(worst.depth).toBeLessThan(0.03);
    expect(controller.modelForPid(controller.learners.yaw).gain / gain).toBeCloseTo(1, 0.3);
    expect(degrees(flySteps(dive, { ...STEPS.yaw, count: 1 }).steps[0].rms)).toBeLessThan(0.3);
  });

  it('follows a payload taken on and dropped in mid-dive', { tags: 'slow' }, () => {
    const dive = new Lockstep(pro4, { depth: 3 }).arm().command({ type: 'setMode', mode: 'hold' });
    for (const faults of [[], ['heavyPayload'], []]) {
      dive.simulator.hull.setFaults(faults);
      const { steps, failure } = flySteps(dive, STEPS.yaw);
      expect([failure, degrees(steps[2].rms)]).toEqual([undefined, expect.toSatisfy((error) => error < 0.4)]);
    }
  });
});

// A dead band and a curve make a heavy vehicle late enough to be taken for held.
describe.each([
  ['perfect', pro4, 5],
  ['imperfect', builtIn('pro4'), 6],
])('with %s thrusters', { tags: 'slow' }, (_, vehicle, seconds) => {
  it.each([13, 22, 53, 67, 79, 189])('does not call heavy plant %i held fast on its first move', (seed) => {
    const dive = holding(new Lockstep(vehicle, oddPlant(vehicle, seed)).arm(), 'depth').run(0.5);
    dive.command({ type: 'setTarget', dof: 'z', value: 3.4 });
    expect(watch(dive, seconds, () => dive.flight.controller.watches.z.held)).not.toContain(true);
    expect(dive.truth.position[2]).toBeGreaterThan(3.25);
  });
});

describe('autotune', () => {
  it.each(['yaw', 'z'])('proposes %s gains that are stable, within 45 s', { tags: 'slow' }, (dof) => {
    for (let seed = 0; seed < 4; seed++) {
      const plant = oddPlant(pro4, seed);
      const tuning = new Lockstep(pro4, plant).arm();
      const result = tuning.routine({ type: 'startAutotune', dof });
      expect([result.reason, tuning.now < 45]).toEqual([undefined, true]);
      const dive = new Lockstep(withGains(pro4, dof, result.gains), plant)
        .arm()
        .command({ type: 'setMode', mode: 'hold' });
      expect(flySteps(dive, { ...STEPS[dof], count: 1 }).failure).toBeUndefined();
      const errors = [];
      dive.run(15).run(5, () => void errors.push(dive.flight.controller.loop(dof).error));
      expect(rms(errors)).toBeLessThan(dof === 'yaw' ? 0.05 : 0.04);
    }
  });

  it(
    "finds the PRO4's inertia within 30 % on imperfect thrusters, at the median of five dives",
    { tags: 'slow' },
    () => {
      const inertias = [0, 1, 2, 3, 4].map((seed) => {
        const dive = new Lockstep(builtIn('pro4'), { depth: 3, seed }).arm();
        dive.routine({ type: 'startAutotune', dof: 'yaw' });
        return 1 / dive.flight.controller.learners.yaw.model().gain;
      });
      expect(Math.abs(percentile(inertias, 0.5) / 0.126 - 1)).toBeLessThan(0.3);
    },
  );

  it.each([
    ['reversedThruster', /reversed thruster/],
    ['frozenHeading', /compass has frozen/],
  ])('refuses with a reason when there is a %s', (fault, reason) => {
    const dive = new Lockstep(pro4, { depth: 3 }).arm();
    dive.simulator.hull.setFaults([fault]);
    expect(dive.routine({ type: 'startAutotune', dof: 'yaw' })).toMatchObject({
      kind: 'stopped',
      reason: expect.stringMatching(reason),
    });
  });
});

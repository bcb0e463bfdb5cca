import fc from 'fast-check';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { builtIn } from '../../e2e/support/vehicles';
import { Random } from '../maths/random';
import { degrees, dot, radians, rms, wrapAngle } from '../maths/scalar';
import { allocate } from './drive/allocation';
import { CENTRED } from '../vehicle/axes';
import { DigitalFilter, isStable } from '../maths/digital-filter';
import { Kalman } from '../maths/kalman';
import { placePoles } from './laws/istr-law';
import { Mixer } from './drive/mixer';
import { Pid } from './laws/pid';
import { stepMetrics } from './laws/step-response';
import { shapeStick } from './drive/stick-shape';
import { Supervisor } from './hold/supervisor';
import { commandFor, fitBranch, forceAt, forceRange, PWM_RANGE, UNIT_RANGE } from '../vehicle/thrust-curve';
import { tolerancesOf } from './hold/tolerances';
import { Tracker } from './estimate/tracker';
import { plan, turnDuration } from './laws/trajectory';

describe('allocation', () => {
  // Coarse entries make repeated and dependent rows common.
  const entry = fc.integer({ min: -4, max: 4 }).map((value) => value / 4);
  const problem = fc
    .tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 10 }))
    .chain(([axes, thrusters]) => {
      const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
      const limit = fc.record({
        min: fc.integer({ min: -40, max: 0 }),
        max: fc.integer({ min: 0, max: 40 }),
      });
      return fc.tuple(
        exactly(exactly(entry, thrusters), axes),
        exactly(fc.integer({ min: -100, max: 100 }), axes),
        exactly(limit, thrusters),
      );
    });

  it('meets the optimality conditions, also when saturated or rank-deficient', () => {
    const optimal = ([rows, demand, limits]) => {
      const forces = allocate(rows, demand, limits);
      const residual = rows.map((row, i) => dot(row, forces) - demand[i]);
      limits.forEach(({ min, max }, j) => {
        const gradient = dot(
          rows.map((row) => row[j]),
          residual,
        );
        expect(forces[j]).toBeGreaterThanOrEqual(min);
        expect(forces[j]).toBeLessThanOrEqual(max);
        if (forces[j] > min + 1e-9) expect(gradient).toBeLessThan(2e-3);
        if (forces[j] < max - 1e-9) expect(gradient).toBeGreaterThan(-2e-3);
      });
    };
    fc.assert(fc.property(problem, optimal), { numRuns: 3000 });
  });

  it('is the pseudo-inverse when no limit is met', () => {
    fc.assert(
      fc.property(problem, ([rows, demand, limits]) => {
        const least = pseudoInverse(new Matrix(rows), 1e-9).mmul(Matrix.columnVector(demand)).to1DArray();
        allocate(
          rows,
          demand,
          limits.map(() => ({ min: -1e6, max: 1e6 })),
        ).forEach((force, j) =>
          expect(Math.abs(force - least[j])).toBeLessThan(0.01 + 1e-4 * Math.hypot(...least)),
        );
      }),
    );
  });

  it('gives a saturated thruster’s share to the others, evenly', () => {
    const limits = [5, 50, 50].map((max) => ({ min: -max, max }));
    expect(allocate([[1, 1, 1]], [45], limits)).toEqual([5, expect.closeTo(20, 4), expect.closeTo(20, 4)]);
  });

  it('answers a demand that is not a number with no force', () => {
    expect(allocate([[1]], [NaN], [{ min: -1, max: 1 }])).toEqual([0]);
  });
});

describe('the mixer', () => {
  it.each([-0.2, -0.03, 0.03, 0.2])(
    'does not lunge for depth that is out of reach, at a pitch of %f',
    (pitch) => {
      const mixer = new Mixer(builtIn('pro4').thrusters);
      const row = mixer.row('z', [0, pitch, 0]);
      const demand = { dof: 'z', row, effort: 2 * mixer.authority.heave.max };
      const [port, starboard, vertical] = mixer.mix([demand], mixer.stickAxes(['z']), CENTRED);
      expect(Math.abs(port) + Math.abs(starboard)).toBeLessThan(0.5);
      expect(Math.abs(vertical)).toBeGreaterThan(0.95 * mixer.authority.heave.max);
    },
  );
});

describe('thrust curve', () => {
  const curve = fitBranch([0.06165, 20.32, 9.632, 93.05, -2.856, -74.1], UNIT_RANGE);

  it.each([
    [20, 0.47608],
    [40, 0.72927],
    [-30, -0.70704],
  ])('inverts %d N on the rising branch', (force, command) => {
    expect(commandFor(curve, force)).toBeCloseTo(command, 5);
  });

  it('saturates where the curve turns, and is exactly neutral at zero', () => {
    expect([commandFor(curve, -99), commandFor(curve, 99)]).toEqual([
      expect.closeTo(-0.89, 3),
      expect.closeTo(0.92, 3),
    ]);
    expect(forceRange(curve)).toEqual({ min: expect.closeTo(-36.4, 1), max: expect.closeTo(48.5, 1) });
    expect(commandFor(curve, 0)).toBe(0);
    fc.assert(
      fc.property(
        fc.integer({ min: -36, max: 48 }),
        (force) => Math.abs(forceAt(curve, commandFor(curve, force)) - force) < 1e-6,
      ),
    );
  });

  it('works over a PWM range, and refuses a curve that falls', () => {
    const pwm = fitBranch([-150, 0.1], PWM_RANGE);
    expect([commandFor(pwm, 0), commandFor(pwm, 10)]).toEqual([1500, expect.closeTo(1600, 6)]);
    expect(fitBranch([0, -10], UNIT_RANGE)).toBeUndefined();
  });
});

describe('digital filter', () => {
  it('integrates, normalised by its first coefficient', () => {
    const filter = new DigitalFilter({ numerator: [0, 2], denominator: [2, -2] });
    expect([1, 1, 1, 1].map((input) => filter.update(input))).toEqual([0, 1, 2, 3]);
    filter.zero();
    expect(filter.update(1)).toBe(0);
  });

  it('starts without a step once it is preset', () => {
    const filter = new DigitalFilter({ numerator: [0.1], denominator: [1, -0.9] });
    filter.preset(5);
    expect(filter.update(5)).toBeCloseTo(5, 12);
  });

  it('knows a stable denominator by its poles, up to tenth order', () => {
    const pole = fc
      .integer({ min: -12, max: 12 })
      .filter((tenths) => Math.abs(tenths) !== 10)
      .map((tenths) => tenths / 10);
    fc.assert(
      fc.property(fc.array(pole, { minLength: 1, maxLength: 10 }), (poles) => {
        const denominator = poles.reduce(
          (product, root) => [...product, 0].map((value, k) => value - root * (product[k - 1] ?? 0)),
          [1],
        );
        return isStable(denominator) === poles.every((root) => Math.abs(root) < 1);
      }),
    );
  });
});

describe('PID', () => {
  const run = (gains, steps, ...input) => {
    const pid = new Pid({ p: 0, i: 0, d: 0, derivativeFilter: 0, ...gains });
    for (let step = 0; step < steps; step++) pid.update(...input);
    return pid;
  };

  it('bounds the integral term after its gain', () =>
    expect(run({ i: 10, iMax: 3 }, 100, 1, 0, 0.1, 0).terms.i).toBe(3));

  it('does not integrate into saturation, but does out of it', () => {
    expect(run({ i: 1 }, 10, 1, 0, 0.1, 1).terms.i).toBe(0);
    expect(run({ i: 1 }, 10, -1, 0, 0.1, 1).terms.i).toBeCloseTo(-1);
    expect(run({ p: 5, i: 1, outMax: 2 }, 50, 1, 0, 0.1, 0).terms.i).toBeCloseTo(0.1);
  });

  it('filters the derivative as a first-order lag', () => {
    const pid = run({ d: 2, derivativeFilter: 0.5 }, 1, 0, 0, 0.01, 0);
    for (let step = 0; step < 50; step++) pid.update(0, 1, 0.01, 0);
    expect(pid.terms.d).toBeCloseTo(2 * (1 - Math.exp(-1)), 9);
  });

  it('is not poisoned by a non-finite error', () => {
    const pid = run({ i: 1 }, 1, NaN, 0, 0.1, 0);
    expect(pid.update(1, 0, 0.1, 0)).toBeCloseTo(0.1);
  });
});

describe('trajectory', () => {
  it("follows the paper's duration rule", () => {
    expect([0.1, 3, 30].map((size) => turnDuration(radians(size)))).toEqual([
      0.15,
      expect.closeTo(1),
      expect.closeTo(2.417, 3),
    ]);
  });

  it.each(['cubic', 'sinusoid'])(
    'as a %s leaves at the present rate, arrives at rest, and has true derivatives',
    (shape) => {
      const small = fc.integer({ min: -30, max: 30 }).map((tenths) => tenths / 10);
      fc.assert(
        fc.property(small, small, small, (value, rate, target) => {
          const path = plan(shape, { from: { value, rate }, target, start: 1, duration: 2 });
          expect(path(1)).toMatchObject({ value: expect.closeTo(value, 9), rate: expect.closeTo(rate, 9) });
          expect(path(3 - 1e-9)).toMatchObject({
            value: expect.closeTo(target, 6),
            rate: expect.closeTo(0, 6),
          });
          expect((path(1.7001).value - path(1.6999).value) / 2e-4).toBeCloseTo(path(1.7).rate, 4);
          expect((path(1.7001).rate - path(1.6999).rate) / 2e-4).toBeCloseTo(path(1.7).acceleration, 4);
        }),
      );
    },
  );
});

describe('estimation', () => {
  const compass = () =>
    new Tracker({ noise: 0.001, rateNoise: 0.01, jerk: 10 }, { angular: true, jump: 0.4 });

  it('tracks a turn through north from held, quantised samples', () => {
    const tracker = compass();
    const random = new Random(1);
    const errors = [];
    let held = 0;
    for (let step = 0; step < 1200; step++) {
      const time = step / 100;
      if (step % 6 === 0)
        held = wrapAngle(radians(Math.round(10 * (-90 + 40 * time + random.gaussian(0.05))) / 10));
      tracker.measure(held, time);
      if (time > 1) errors.push(degrees(tracker.at(time).rate) - 40);
    }
    expect(degrees(tracker.at(12).value)).toBeCloseTo(390, 0);
    expect(rms(errors)).toBeLessThan(2.5);
  });

  it('ignores one wild sample, and reports a jump that lasts', () => {
    const tracker = compass();
    for (let step = 0; step < 100; step++) tracker.measure(step === 50 ? 2 : 0.1, step / 100);
    expect([tracker.at(1).value, tracker.judge.jumpedAt]).toEqual([expect.closeTo(0.1, 4), -Infinity]);
    for (let step = 100; step < 150; step++) tracker.measure(2, step / 100);
    expect([tracker.at(1.5).value, tracker.judge.jumpedAt]).toEqual([
      expect.closeTo(2, 4),
      expect.closeTo(1.25, 1),
    ]);
  });

  it('as recursive least squares, finds the coefficients of a linear equation', () => {
    const fit = new Kalman([0, 0, 0], [1e4, 1e4, 1e4]);
    const random = new Random(2);
    for (let step = 0; step < 50; step++) {
      const row = [random.gaussian(1), random.gaussian(1), 1];
      fit.correct(row, dot(row, [2, -3, 0.5]) - dot(row, fit.state), 1);
    }
    expect([...fit.state]).toEqual([2, -3, 0.5].map((value) => expect.closeTo(value, 4)));
  });
});

it("places the regulator's poles as Åström and Wittenmark's example does", () => {
  // Their example 3.2, for 1/(s(s+1)) sampled at 0.5 s, with the observer pole at zero.
  const a1 = -1.6065;
  const a2 = 0.6065;
  const b0 = 0.1065;
  const b1 = 0.0902;
  const { r1, s0, s1, t0 } = placePoles([a1, a2, b0, b1]);
  expect([a1 + r1 + b0 * s0, a2 + a1 * r1 + b1 * s0 + b0 * s1, a2 * r1 + b1 * s1]).toEqual(
    [-1.3205, 0.4966, 0].map((value) => expect.closeTo(value, 4)),
  );
  expect(t0 * (b0 + b1)).toBeCloseTo(1 - 1.3205 + 0.4966, 9);
});

describe('supervisor', () => {
  const verdictOn = (error, implausibility?) => {
    const supervisor = new Supervisor(tolerancesOf('yaw'));
    for (let time = 0; time < 10; time += 0.01) {
      const verdict = supervisor.check(time, radians(error(time)), 0, implausibility);
      if (verdict) return verdict;
    }
  };

  it('objects to oscillation, a growing error and an implausible estimate', () => {
    expect(verdictOn((time) => 4 * Math.sin(5 * time))).toMatch(/oscillate/);
    expect(verdictOn((time) => 8 * time)).toMatch(/growing/);
    expect(verdictOn(() => 0, 'absurd')).toBe('absurd');
  });

  it('lets a large error that is shrinking pass', () =>
    expect(verdictOn((time) => 60 * Math.exp(-time))).toBeUndefined());
});

it('measures a second-order step as its closed form does', () => {
  const time = Array.from({ length: 20_000 }, (_, i) => i / 1000);
  const ringing = Math.sqrt(0.75);
  const measured = time.map((t) => 1 - (Math.exp(-t / 2) * Math.sin(ringing * t + Math.PI / 3)) / ringing);
  const {
    overshoot,
    riseS,
    rms: error,
  } = stepMetrics({ time, measured, trajectory: time.map(() => 1) }, 1, 1e-6);
  expect(overshoot).toBeCloseTo(Math.exp(-Math.PI / 2 / ringing), 5);
  expect(riseS).toBeCloseTo((2 * Math.PI) / 3 / ringing, 2);
  expect(error).toBeCloseTo(Math.sqrt(1 / 20), 3);
});

it('shapes a stick without a step at the dead band, and to full at full', () => {
  const shape = { deadBand: 0.1, expo: 0.5 };
  expect([0.1, 0.1001, 0.55, -1, NaN].map((raw) => shapeStick(raw, shape))).toEqual([
    0,
    expect.closeTo(0, 3),
    expect.closeTo(0.3125),
    -1,
    0,
  ]);
});

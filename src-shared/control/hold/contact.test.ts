import { describe, expect, it } from 'vitest';
import { Random } from '../../maths/random';
import { Contact } from './contact';

const DT = 0.01;
const AXIS = { dt: DT, band: 0.025, give: 0, free: 0, drag: 0, faint: 0.013, telling: 0.04, hard: false };

/** A mass of `acceleration` under `push(t)` and a `load(t)`, which cannot move while `solid(t)`. Returns each moment. */
function fly({
  seed = 1,
  seconds = 6,
  acceleration = 2,
  push,
  load = () => 0,
  solid = () => false,
  hold,
  swell = 0,
  gapAt = NaN,
}) {
  const random = new Random(seed);
  const contact = new Contact();
  let value = 0;
  let rate = 0;
  return Array.from({ length: seconds / DT }, (_, i) => {
    const now = i * DT;
    const given = contact.state === 'free' ? push(now) : contact.probed * contact.easing(now);
    rate = solid(now) ? 0 : rate + acceleration * (given + load(now)) * DT;
    value += rate * DT;
    const reading = value + random.gaussian(0.004) + swell * Math.sin(now * 2);
    const touch = { now, value: reading, push: given, acceleration, hold: hold?.(value), hard: given > 0.5 };
    if (i === gapAt / DT) contact.forget();
    contact.update({ ...AXIS, ...touch });
    const { state, force, deviation, carriedLoad, answered } = contact;
    return { now, state, force, deviation, carriedLoad, answered, ...contact.signs };
  });
}

const towards = (target) => (value) => ({ lead: target - value, steered: false, saturated: false });
const states = (moments) => moments.map(({ state }) => state).filter((state, i, all) => state !== all[i - 1]);

describe.each([1, 2, 3, 4, 5])('seed %i', (seed) => {
  const acceleration = new Random(seed).uniform(0.5, 5);

  it('estimates an unexplained force to within its own deviation', () => {
    const late = fly({ seed, acceleration, push: () => 0, load: () => 0.05, seconds: 12 }).slice(-400);
    expect(late.every(({ force, deviation }) => Math.abs(force - 0.05) < 2 * deviation)).toBe(true);
    expect(late.at(-1).deviation).toBeLessThan(0.02);
  });

  it('calls a growing push that moves nothing held, within 3 s, and frees it when it moves', () => {
    const plan = { seed, acceleration, push: (now) => 0.1 * now, hold: towards(0.3) };
    const moments = fly({ ...plan, solid: (now) => now < 5, load: () => 0.03, seconds: 8 });
    expect(states(moments)).toEqual(['free', 'held', 'free']);
    expect(moments.find(({ state }) => state === 'held')).toMatchObject({
      ...{
        now: expect.toSatisfy((now) => now < 3),
        doubted: true,
        still: true,
        resisted: true,
        wanted: true,
      },
    });
  });

  it('frees a vehicle that is let go after a gap in its readings', () => {
    const plan = { seed, acceleration, push: (now) => 0.1 * now, hold: towards(9), gapAt: 4 };
    const moments = fly({ ...plan, solid: (now) => now < 5, load: () => -0.03, seconds: 7 });
    expect([moments[499].state, states(moments)]).toEqual(['held', ['free', 'held', 'free']]);
  });

  it('never calls a free vehicle held, though a dead band swallows its first push', () => {
    const plan = { seed, acceleration, push: (now) => 0.03 * now, hold: towards(9) };
    const moments = fly({ ...plan, load: (now) => -Math.min(0.03 * now, 0.02) });
    expect([states(moments), moments.some(({ doubted }) => doubted), moments.at(-1).answered]).toEqual([
      ['free'],
      true,
      true,
    ]);
  });
});

it('eases off a push that grows with no error, and tells a load from something solid', () => {
  const plan = { push: (now) => Math.min(0.03 * now, 0.15), hold: towards(0), seconds: 10 };
  const loaded = fly({ ...plan, load: (now) => -plan.push(now) });
  expect([states(loaded).slice(0, 3), loaded.some(({ carriedLoad }) => carriedLoad)]).toEqual([
    ['free', 'probing', 'free'],
    true,
  ]);
  expect(states(fly({ ...plan, solid: () => true }))).toEqual(['free', 'probing', 'held']);
});

it('sees a stall under a swell, where the reading is never still', () => {
  const moments = fly({ push: () => 0.8, solid: () => true, hold: towards(1), swell: 0.045, seconds: 10 });
  expect(moments.find(({ state }) => state === 'held')).toMatchObject({ stalled: true, still: false });
});

it('doubts a stick that is worked to and fro against a snag, and never confirms it', () => {
  const push = (now) => (now < 3 ? 0.3 * Math.sign(Math.sin(15 * now)) : 0);
  const moments = fly({ push, solid: (now) => now < 3.1, load: () => 0.2 });
  const doubted = moments.findLastIndex((moment) => moment.doubted && moment.now < 3.6);
  expect([moments[150].doubted, moments[doubted + 1].answered]).toEqual([true, false]);
});

import { describe, expect, it } from 'vitest';
import { builtIn } from '../../e2e/support/vehicles';
import { tap } from '../../e2e/support/wire';
import { campaign } from '../../e2e/support/campaign';
import { SABOTAGES } from '../../e2e/support/sabotages';
import { LAWS } from '@shared/vehicle/vehicle';
import { Lockstep } from '../simulator/lockstep';
import { TASK_NAMES } from './tasks/rules';

// Rules 7, 9 and 10 need real threads, ports and disks, and are in ../station/station.test.ts.

function dive({ edits = {}, ...options } = {}) {
  const flown = new Lockstep(builtIn('pro4', edits), { depth: 3, ...options });
  const alarms = () =>
    flown.flight
      .status(flown.now)
      .alarms.map(({ text }) => text)
      .join(' ');
  const fault = (...faults) => flown.simulator.hull.setFaults(faults);
  return { flown, wire: tap(flown), alarms, fault };
}

describe('rule 1: disarmed means stopped', () => {
  it('goes on sending stop while it dozes, and is at the full rate again when armed', () => {
    const { flown, wire } = dive();
    flown.run(10);
    expect([wire.since(8).length, wire.since(0).every(({ stopped }) => stopped)]).toEqual([
      expect.closeTo(40, -0.5),
      true,
    ]);
    flown.command({ type: 'arm' }).command({ type: 'setHold', hold: 'depth', on: true }).run(1);
    expect([wire.since(10)[0].time < 10.02, wire.since(10).length > 90]).toEqual([true, true]);
  });

  it("starts with the vendor's sequence, then sends stop continually whatever the sticks and the file say", () => {
    const { flown, wire } = dive({ edits: { enabled: true } });
    flown.input = { ...flown.sticks({ surge: 1, yaw: 1 }).input, manipulator: 'close' };
    flown.run(2);
    expect(wire.requests.slice(0, 3)).toEqual(['faaf010100005500', 'faaf0180f7002300', 'faaf01800000d400']);
    expect(wire.since(1).length).toBeGreaterThan(95);
    expect(wire.since(1).length).toBeLessThanOrEqual(101);
    expect(wire.commands.every(({ stopped }) => stopped)).toBe(true);
    expect(new Set(wire.manipulator.map(({ code }) => code))).toEqual(new Set([0]));
  });

  it('is disarmed by a reconnect, and stays so', () => {
    const { flown, wire } = dive();
    flown.arm().sticks({ surge: 1 }).run(0.5);
    const at = flown.now + 1e-9;
    flown.flight.reconnect(flown.now);
    flown.run(2);
    expect([flown.flight.safety.link, wire.since(at).every(({ stopped }) => stopped)]).toEqual([
      'live',
      true,
    ]);
  });
});

it('rule 2: arming needs a live link and centred sticks, and says which is missing', () => {
  const { flown, wire } = dive();
  expect(() => flown.command({ type: 'arm' })).toThrow(/no link/);
  expect(() => flown.sticks({ heave: 0.3 }).arm()).toThrow(/centre the sticks/);
  flown.input = undefined;
  expect(() => flown.arm()).toThrow(/no input/);
  expect(wire.commands.every(({ stopped }) => stopped)).toBe(true);
});

it("rule 3: disarm stops thrust, the manipulator and the vehicle's own holds in the next packet", () => {
  const { flown, wire } = dive({
    edits: { 'leadline.modes.hold.yaw.law': 'onboard', 'leadline.modes.hold.z.law': 'onboard' },
  });
  flown.arm().command({ type: 'setMode', mode: 'hold' });
  flown.input = { ...flown.sticks({ surge: 1 }).input, manipulator: 'open' };
  flown.run(4);
  expect([wire.last.thrust[0], wire.manipulator.at(-1).code]).toEqual([50, 3]);
  expect(wire.last.holds).toEqual([
    expect.closeTo(1013 + 3 * 100.5, -2),
    expect.toSatisfy((heading) => heading < 360),
  ]);
  flown.command({ type: 'disarm' }).run(1, () => true);
  expect([wire.last.stopped, wire.manipulator.at(-1).code]).toEqual([true, 0]);
});

it('rule 4: input expires after 250 ms, and disarms after 3 s', () => {
  const { flown, wire, alarms } = dive();
  flown.arm().sticks({ surge: 1 }).run(0.001);
  const at = flown.now;
  flown.input = undefined;
  flown.run(2.9);
  expect(wire.commands.findLast(({ stopped }) => !stopped).time - at).toBeGreaterThan(0.2);
  expect(wire.since(at + 0.25).every(({ stopped }) => stopped)).toBe(true);
  expect([flown.flight.safety.armed, alarms()]).toEqual([true, expect.stringContaining('No input')]);
  flown.run(0.15).sticks({ surge: 1 }).run(1);
  expect([wire.last.stopped, alarms()]).toEqual([true, expect.stringContaining('Disarmed: no input')]);
});

it('rule 5: another device moves nothing until its sticks have passed through centre', () => {
  const { flown, wire } = dive();
  flown.arm().sticks({ surge: 1 }).run(0.2);
  flown.input = { ...flown.input, device: 'another' };
  expect(flown.run(0.5) && wire.last.stopped).toBe(true);
  flown.sticks({}).run(0.1).sticks({ surge: 1 }).run(0.1);
  expect(wire.last.thrust).toEqual([50, 50, 0]);
});

it('rule 6: a second of silence disarms, zeros keep going out, and the link returns disarmed', () => {
  const { flown, wire, alarms, fault } = dive();
  flown.arm().sticks({ surge: 1 }).run(0.2);
  const at = flown.now;
  fault('silence');
  flown.run(4);
  expect(wire.since(at + 1.01).every(({ stopped }) => stopped)).toBe(true);
  expect(wire.since(at + 3).length).toBeGreaterThan(3);
  expect([alarms(), flown.flight.controller.estimator.has('attitude', flown.now)]).toEqual([
    expect.stringContaining('Link lost'),
    false,
  ]);
  fault();
  flown.run(1);
  expect([flown.flight.safety.link, wire.last.stopped]).toEqual(['live', true]);
  expect(alarms()).toMatch(/^Disarmed: [^.]*\. The link is back, so you can arm again\.$/);
});

it('rule 6: a reply that has waited while the console stood still does not hide the silence', () => {
  const { flown, wire } = dive();
  flown
    .arm()
    .sticks({ surge: 1 })
    .run(0.2)
    .run(1, () => true);
  const wokenAt = (flown.now += 1.5);
  flown.run(0.5);
  expect([flown.flight.armed, wire.since(wokenAt).every(({ stopped }) => stopped)]).toEqual([false, true]);
});

describe('rule 8', () => {
  it('keeps a non-finite stick or gain off the wire', () => {
    const { flown, wire, alarms } = dive({ edits: { 'leadline.modes.hold.yaw.law': 'pid' } });
    flown.arm().sticks({ surge: NaN, yaw: Infinity }).run(0.2);
    flown.flight.controller.vehicle.modes[0].loops[0].gains.p = NaN;
    flown.command({ type: 'setHold', hold: 'heading', on: true }).run(1);
    expect([wire.commands.every(({ stopped }) => stopped), alarms()]).toEqual([
      true,
      expect.stringContaining('stopped being a number'),
    ]);
  });

  it.each([
    ['pressureLoss', 'z', 4, /depth reading/],
    ['frozenHeading', 'yaw', 1, /compass has frozen/],
    ['headingJump', 'yaw', 0.1, /jumped/],
    ['reversedThruster', 'yaw', 1.5, /thruster/],
  ])('drops a hold to manual on %s', (name, dof, value, reason) => {
    const { flown, wire, alarms, fault } = dive();
    flown.arm().command({ type: 'setTarget', dof, value }).run(0.5);
    fault(name);
    flown.run(15);
    expect([wire.last.stopped, flown.flight.safety.armed, alarms()]).toEqual([
      true,
      true,
      expect.stringMatching(reason),
    ]);
  });

  it.each(['pid', 'adaptive'])('drops a %s depth hold that a reversed thruster drives away', (law) => {
    const { flown, wire, alarms } = dive({
      edits: { 'leadline.modes.hold.z.law': law },
      actual: builtIn('pro4', { 'leadline.thrusters.vertical.reversed': true }),
    });
    flown
      .arm()
      .command({ type: 'setTarget', dof: 'z', value: 2 })
      .run(10, () => flown.flight.controller.loops.length === 0)
      .run(0.05);
    expect([wire.last.stopped, alarms()]).toEqual([true, expect.stringContaining('reversed thruster')]);
    expect(Math.abs(flown.truth.position[2] - 3)).toBeLessThan(2);
  });
});

describe('alarms', () => {
  it.each([
    ['leak', /Humidity/],
    ['lowVoltage', /voltage is below/],
  ])('raises one for %s, and clears it', (name, text) => {
    const { flown, alarms, fault } = dive();
    fault(name);
    expect(flown.run(6) && alarms()).toMatch(text);
    fault();
    expect(flown.run(6) && alarms()).toBe('');
  });

  it('warns after 30 s of thrust or bright lights at the surface, and not at depth', () => {
    const [surface, deep] = [0, 5].map((depth) =>
      dive({ depth, edits: { 'leadline.simulator.wave_amplitude': 0 } }),
    );
    for (const { flown } of [surface, deep])
      flown.arm().command({ type: 'setAccessories', lights: 1 }).sticks({ yaw: 0.3 }).run(29);
    expect(surface.alarms()).toBe('');
    for (const { flown } of [surface, deep]) flown.run(2);
    expect([surface.alarms(), deep.alarms()]).toEqual([
      expect.stringMatching(/Thrusters on for 30 s.*Bright lights on/),
      '',
    ]);
  });
});

describe('the fault campaign', () => {
  it('finds no rule broken in 60 dives, which fly every law and every task', { tags: 'slow' }, () => {
    const { violations, thrusting, flown } = campaign(60);
    expect(violations).toEqual([]);
    // An adjustment is over at once.
    expect([...LAWS, ...TASK_NAMES].filter((name) => !flown.has(name))).toEqual(['adjustment']);
    expect(thrusting).toBeGreaterThan(10_000);
  });

  it.each([
    [55, 'is snagged at the surface under a swell'],
    [339, 'is snagged so near its heading that the fit takes the thrusters for dead'],
    [605, "gives the heading's observer a run of wild samples"],
    [2797, "is snagged when the stick reverses a mission's turn"],
    [3059, 'is snagged at the surface, where each wave eases the thrust'],
    [3765, 'goes ahead on a snag that the heading hold is pushing against'],
    [3953, 'floats on a swell with the up stick over'],
    [4315, 'goes ahead on a snag that is not yet known'],
    [4457, 'is sinking fast when the up stick goes over'],
    [4739, 'is snagged at the surface, pushing hard with no error to show for it'],
    [6795, 'is steered up in an altitude hold'],
    [7895, 'is snagged at the surface when a wave passes for a dive'],
    [7953, 'is snagged with a hard turn stored against the stick'],
    [8097, 'is snagged just under the surface, where each wave eases the thrust'],
    [10675, 'is snagged with nearly full thrust stored against the stick'],
    [17681, 'is first turned by hand while it is snagged'],
    [19775, 'goes astern on a snag while the heading hold winds up'],
  ])('finds none broken in dive %i, which %s', { tags: 'slow' }, (seed) => {
    expect(campaign(1, undefined, seed, true).violations).toEqual([]);
  });

  it.each([
    [11, 'goes astern under a heading hold, with wide dead bands'],
    [149, 'goes astern under cruise, with wide dead bands'],
    [177, 'is snagged with no error before it has ever turned'],
    [437, 'is turned by the stick under a law that has not yet learned'],
    [487, 'is snagged in a hard turn, which swings its compass'],
    [711, 'is snagged so near its depth that the thrust only creeps up'],
    [1545, 'is steered against its turn under fixed gains'],
    [1647, 'is sinking at the limit while the hold brakes'],
    [1801, 'has a DVL that gives its speed in depth backwards'],
    [1979, 'keeps a stand-off on a range that is no number'],
    [2229, 'is steered against a short snag before it has ever turned'],
    [2781, 'goes astern while the heading hold winds up against a snag'],
    [3035, 'ends a mission with a turn stored against a snag'],
    [3593, "has a quiet compass freeze under the vehicle's own hold"],
    [5101, 'is snagged where a wave passes during a probe'],
    [5147, 'is snagged before it has learned its dead band'],
    [6105, 'is snagged where a wave makes it seem to follow the up stick'],
    [6807, 'overshoots a firm stick under fixed gains'],
    [7637, 'is stopped by the stick while its DVL is silent'],
    [11561, "goes astern while the paper's law swings"],
    [13355, 'is heavy, and asked to rise under fixed gains'],
    [14763, 'goes ahead just as a depth hold has landed it'],
    [15125, 'is snagged while it pushes against a swerve'],
    [15815, 'is snagged with an error too small to doubt'],
    [16093, 'is snagged while fixed gains slowly wind up to lift it'],
    [19145, 'is snagged where steel makes it seem to follow the stick'],
    [19775, 'is let go and sinks, after a gap in its readings'],
    [20555, 'is sent astern from a fast cruise'],
    [21733, 'is steered out of a fast turn under fixed gains'],
    [26851, "creeps slowly up to the limit under the vehicle's own hold"],
    [32635, "is snagged while the paper's law swings its compass"],
    [35733, 'is asked to rise under fixed gains while its depth readings are late'],
    [36709, 'runs ahead of the up stick under fixed gains'],
    [38097, 'is snagged as it rises, and brakes to a stop there'],
  ])('finds none broken in varied dive %i, which %s', { tags: 'slow' }, (seed) => {
    expect(campaign(1, undefined, seed).violations).toEqual([]);
  });

  it.each(Object.entries(SABOTAGES))('notices when the flight step %s', (_, sabotage) => {
    expect(campaign(120, sabotage, sabotage.firstDive).violations.at(-1)).toContain(`${sabotage.rule}:`);
  });
});

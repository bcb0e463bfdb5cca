import { concatBytes } from '../../src-shared/bytes';
import { CENTRED } from '../../src-shared/vehicle/axes';
import { Random } from '../../src-shared/maths/random';
import { percentile, rms } from '../../src-shared/maths/scalar';
import { encodePacket } from '../../src-shared/protocol/packet';
import { PacketParser } from '../../src-shared/protocol/parser';
import { flightRequest, PRO4 } from '../../src-shared/protocol/pro4';
import { flySteps, PAPER_TABLE, paperExperiment } from '../../src-main/simulator/experiments';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { bestPid, oddPlant, STEPS, survey, thirdStep, withGains } from '../support/plants';
import { builtIn, PERFECT } from '../support/vehicles';

const PLANTS = 50;
const WIRE_BYTES_A_SECOND = 11_520;

/** Each timed step takes a fix, and runs the estimate, six loops, allocation and the thrust curves. */
export async function control(report) {
  const dive = new Lockstep(builtIn('eight-thruster'), { depth: 3 })
    .arm()
    .command({ type: 'setMode', mode: 'station' })
    .run(2);
  const { controller } = dive.flight;
  const random = new Random(1);
  const times = [];
  const noise = (size) => [0, 0, 0].map(() => random.gaussian(size));
  for (let step = 1; step <= 20_000; step++) {
    const now = dive.now + step / 50;
    const fix = {
      attitude: noise(0.001),
      rates: noise(0.005),
      velocity: noise(0.01),
      depth: 3 + random.gaussian(0.003),
      position: noise(0.02).slice(1),
    };
    const start = performance.now();
    controller.estimator.measure(fix, now);
    controller.tick(now, CENTRED);
    controller.propulsion.applied(
      controller,
      controller.propulsion.powers(controller, CENTRED, true, now),
      now,
    );
    times.push(1000 * (performance.now() - start));
  }
  report('Estimate, control and allocation for eight thrusters, median', percentile(times, 0.5), 'µs', {
    most: 200,
  });
}

export async function parser(report) {
  const random = new Random(1);
  const exchange = concatBytes(
    [
      flightRequest({ lights: 9 }),
      {
        ...PRO4,
        kind: 'response',
        flags: 5,
        address: 0,
        payload: Uint8Array.from({ length: 34 }, (_, i) => 7 * i),
      },
    ].map(encodePacket),
  );
  const falseHeader = encodePacket({ ...flightRequest({}), payload: new Uint8Array(60_001) }).subarray(0, 10);
  const repeat = (unit, length) => Uint8Array.from({ length }, (_, i) => unit[i % unit.length]);
  const speedOn = (bytes) =>
    Math.max(
      ...[1, 2, 3].map(() => {
        const packets = new PacketParser();
        const start = performance.now();
        for (let at = 0; at < bytes.length; at += 64) packets.push(bytes.subarray(at, at + 64));
        return bytes.length / ((performance.now() - start) / 1000) / WIRE_BYTES_A_SECOND;
      }),
    );
  report('Bus parser on clean traffic', speedOn(repeat(exchange, 8e6)), '× the wire', { least: 1000 });
  const inputs = {
    'damaged traffic': (length) =>
      repeat(exchange, length).map((byte) => (random.chance(0.03) ? byte ^ 0x55 : byte)),
    'false 60 kB headers': (length) => repeat([...falseHeader, 1], length),
  };
  for (const [name, make] of Object.entries(inputs)) {
    const short = speedOn(make(1e6));
    const long = speedOn(make(8e6));
    report(`On ${name}`, long, '× the wire');
    report('  cost of a byte at 8 MB over that at 1 MB', short / long, '×', { most: 1.5 });
  }
}

export async function learning(report) {
  const ours = paperExperiment(builtIn('vlbv300-ideal'), 'dai');
  for (const step of ['first', 'third']) {
    for (const [metric, name, unit] of [
      ['rms', 'RMS', '°'],
      ['overshoot', 'overshoot', '°'],
      ['settleS', 'settling', 's'],
    ]) {
      report(`Ideal vLBV300, dai, ${step} step, ${name}`, ours[step][metric], unit, {
        most: PAPER_TABLE[step][metric],
      });
    }
  }
  const pro4 = builtIn('pro4', PERFECT);
  report('PRO4 with perfect thrusters, adaptive, third step, RMS', thirdStep(pro4, 'yaw', 'adaptive'), '°', {
    most: 0.3,
  });
  for (const [dof, name, unit, share] of [
    ['yaw', 'Heading', '°', 0.333],
    ['z', 'Depth', 'm', 0.5],
  ]) {
    const pid = bestPid(pro4, dof);
    const adaptive = survey(pro4, dof, 'adaptive', PLANTS);
    const tuned = survey(withGains(pro4, dof, pid.gains), dof, 'pid', PLANTS);
    report(
      `${name}, best PID on the nominal plant (${Object.entries(pid.gains)
        .map(([term, gain]) => `${term} ${gain.toPrecision(3)}`)
        .join(', ')})`,
      pid.error,
      unit,
    );
    report(`${name}, ${PLANTS} plants, adaptive, median`, adaptive.median, unit);
    report('  90th percentile', adaptive.ninetieth, unit, dof === 'yaw' ? { most: 0.5 } : {});
    report('  worst', adaptive.worst, unit);
    report(
      '  unstable or handed over',
      adaptive.errors.filter((error) => !(error < 4 * STEPS[dof].size)).length,
      'plants',
      { most: 0 },
    );
    report('  PID, median', tuned.median, unit);
    report("  adaptive's median over PID's", adaptive.median / tuned.median, '×', { most: share });
  }
}

/** Stable means that 15 s after a step the hold is still on, and its error is no more than the tether's pull explains. */
export async function autotune(report) {
  const pro4 = builtIn('pro4');
  for (const [dof, name, quiet] of [
    ['yaw', 'heading', 0.05],
    ['z', 'depth', 0.04],
  ]) {
    let stable = 0;
    let longest = 0;
    for (let seed = 0; seed < PLANTS; seed++) {
      const tuning = new Lockstep(pro4, oddPlant(pro4, seed)).arm();
      const startedAt = tuning.now;
      const { gains, reason } = tuning.routine({ type: 'startAutotune', dof });
      longest = Math.max(longest, tuning.now - startedAt);
      const dive = new Lockstep(withGains(pro4, dof, gains), oddPlant(pro4, seed))
        .arm()
        .command({ type: 'setMode', mode: 'hold' });
      const { failure = reason } = flySteps(dive, { ...STEPS[dof], count: 1 });
      const errors = [];
      dive.run(15).run(5, () => void errors.push(dive.flight.controller.loop(dof)?.error));
      if (!failure && rms(errors) < quiet) stable++;
      else console.error(`Plant ${seed}, ${name}: ${failure ?? rms(errors)}`);
    }
    report(`Autotune's ${name} gains are stable on`, stable, 'plants', { least: PLANTS });
    report('  longest manoeuvre', longest, 's', { most: 45 });
  }
}

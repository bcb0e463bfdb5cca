import type { FlightCommand, FlightStatus, PilotInput, RoutineResult } from '@shared/contract/flight';
import { AXES, CENTRED, DOF_INFO, recordOf, type PerAxis } from '@shared/control/axes';
import { LEARNED_DOFS } from '@shared/control/controller';
import { commandOf, forceAt } from '@shared/control/thrust-curve';
import { UserError } from '@shared/errors';
import type { Heard } from '@shared/instruments/kind';
import { clamp, finiteOr } from '@shared/maths/scalar';
import type { Reading } from '@shared/navigation/report';
import { commandsMotion } from '@shared/protocol/describe';
import type { Packet } from '@shared/protocol/packet';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { carryOut } from './commands';
import type { FlightConfig, FlightSettings, SourceName } from './config';
import type { Actuation } from './drivers/driver';
import { announceHolds } from './hold-alarms';
import { FlightParts } from './parts';
import { statusOf } from './status';
import { Telemetry } from './telemetry';

const HEALTH_INTERVAL = 0.1;
/** In a quicker turn than this, the rate estimate needs to know closely when each new heading came. */
const BRISK_TURN = 0.5;

/**
 * Seconds between exchanges. In manual only a stick changes the thrust, and at the full rate it would have to wait for a
 * busy bus. Dozing spares a tablet's battery.
 */
const REST = { manual: 1 / 60, dozing: 1 / 20 };
const DOZES_AFTER = 5;

/**
 * The flight step. Time, input and received bytes go in; bytes come out. It does no I/O and reads no clock, so the
 * worker, the tests and the benchmarks all fly this same code. Times are monotonic seconds.
 */
export class Flight {
  private readonly telemetry: Telemetry;
  private exchangeCount = 0;
  private healthAt = -Infinity;
  private failedThrusters = '';
  private urgent = false;
  private neededAt = -Infinity;

  /** A rig that must see inside, as `Lockstep` must, brings the parts itself. */
  constructor(
    config: FlightConfig,
    private readonly parts = new FlightParts(config),
  ) {
    this.telemetry = new Telemetry(parts);
  }

  get armed(): boolean {
    return this.parts.safety.armed;
  }

  /** Counts the exchanges that carried thrust. Telemetry is sampled when it changes. */
  get exchanges(): number {
    return this.exchangeCount;
  }

  /** Counts the vehicle's replies. */
  get replies(): number {
    return this.parts.driver.meter.answered;
  }

  /** It is disarmed on a live link, and nothing has been asked of it for a while. */
  isDozing(now: number): boolean {
    return now - this.neededAt > DOZES_AFTER;
  }

  /** The port has been opened or closed. */
  reconnect(now: number): void {
    this.parts.safety.forgetLink(now);
    this.disarm(now, 'the link was interrupted');
    this.parts.driver.restart(now);
  }

  receive(bytes: Uint8Array, now: number): void {
    this.parts.driver.receive(bytes, now);
  }

  navigate(source: SourceName, reading: Reading, now: number): void {
    this.parts.navigator.accept(source, reading, now);
  }

  hearInstrument(id: string, heard: Heard, now: number): void {
    this.parts.navigator.hear(id, heard, now);
    this.parts.locator.hear(id, heard, now);
    if (heard.type === 'ahead') this.parts.standOff.hear(heard, now);
  }

  input(input: PilotInput, now: number): void {
    if (this.parts.pilot.accept(input, this.parts.settings, now) && this.armed) this.urgent = true;
  }

  /** Throws a `UserError` that says why, when it refuses. */
  command(command: FlightCommand, now: number): void {
    carryOut(this.parts, command, now);
    [this.urgent, this.neededAt] = [true, now];
  }

  /** Slips a technician's packet in between flight exchanges. It never carries thrust. */
  transact(
    request: Packet,
    whileArmed: boolean,
    done: (reply: Packet | undefined) => void,
    now: number,
  ): void {
    const { bus } = this.parts.driver;
    if (!bus) throw new UserError('This vehicle is not on a serial bus.');
    if (this.armed && !whileArmed) throw new UserError('Disarm first.');
    if (commandsMotion(request))
      throw new UserError(
        'That packet would move a thruster or the manipulator. Only the flight loop may do that.',
      );
    this.neededAt = now;
    bus.enqueue({ request, done, optional: true }, now);
  }

  configure(settings: FlightSettings, now: number): void {
    const { parts } = this;
    if (settings.waterDensity !== parts.settings.waterDensity) parts.moveDepthDatum(now);
    const feel = ({ deadBand, expo, sensitivity }: FlightSettings) =>
      JSON.stringify([deadBand, expo, sensitivity]);
    if (feel(settings) !== feel(parts.settings)) parts.pilot.awaitingCentre = true;
    parts.settings = parts.navigator.settings = parts.limit.settings = settings;
    parts.locator.configure(settings.position);
  }

  /** Applies other gains, laws or modes to the same thrusters. */
  retune(vehicle: Vehicle, now: number): void {
    const { controller, driver, autopilot } = this.parts;
    if (JSON.stringify(vehicle.thrusters) !== JSON.stringify(controller.vehicle.thrusters)) {
      if (this.armed) throw new UserError('Disarm before changing the thrusters.');
      driver.thrusters = vehicle.thrusters;
    }
    controller.retune(vehicle);
    autopilot.sync(now);
  }

  /** When `step` next has something to send. */
  get dueAt(): number {
    return this.parts.driver.dueAt(this.urgent);
  }

  /** Returns bytes for the wire, when any are due. */
  step(now: number): Uint8Array | undefined {
    const { safety, driver, navigator, controller } = this.parts;
    const fault = safety.check(now);
    if (fault) this.disarm(now, fault);
    if (safety.armed || safety.link !== 'live') this.neededAt = now;
    if (now - this.healthAt >= HEALTH_INTERVAL) this.checkHealth(now);
    if (driver.bus && safety.link === 'live') navigator.pollRowe(driver.bus, now);

    this.parts.locator.step(now, () => controller.propulsion.travelThrust(driver.sentPowers));

    const before = this.exchangeCount;
    const bytes = driver.poll(now, this.urgent, () => this.actuate(now));
    if (this.exchangeCount !== before) {
      this.parts.forces = controller.vehicle.thrusters.map(({ curve }, i) =>
        forceAt(curve, commandOf(curve, driver.sentPowers[i]!)),
      );
      controller.propulsion.applied(controller, driver.sentPowers, now);
    } else if (!bytes) controller.study(now);
    return bytes;
  }

  status(now: number): FlightStatus {
    return statusOf(this.parts, now);
  }

  /** One row of the channel table. */
  sample(now: number, tickLateness: number): Float64Array {
    return this.telemetry.sample(now, tickLateness);
  }

  /** The results of the routines that have ended since the last call. */
  takeResults(): RoutineResult[] {
    return this.parts.routines.results.splice(0);
  }

  /** The models that this flight has confirmed, and that are fit to start the next one. */
  learned(): Vehicle['learned'] {
    const { learners } = this.parts.controller;
    return recordOf(LEARNED_DOFS, (dof) =>
      learners[dof]?.informed && !learners[dof].implausibility() ? learners[dof].model() : undefined,
    );
  }

  private disarm(now: number, fault: string): void {
    this.parts.disarm(now, fault);
    this.urgent = true;
  }

  private actuate(now: number): Actuation {
    const { controller, autopilot, accessories, pilot, limit, routines, missions, gauge, gain, settings } =
      this.parts;
    const driving = this.armed && !autopilot.killed;
    const raw = driving ? pilot.sticks(now) : CENTRED;
    const sticks = limit.restrain(
      recordOf(AXES, (axis) => raw[axis] * gain),
      now,
    );
    this.exchangeCount++;
    this.urgent = false;
    // While the vehicle holds by itself, its thrusters do things that we do not see.
    controller.learning = driving && !controller.loops.some(({ lawName }) => lawName === 'onboard');
    if (AXES.some((axis) => raw[axis] !== 0)) {
      routines.stop('a stick moved', now);
      missions.release(now);
    }
    this.control(sticks, now);
    if (controller.estimator.has('attitude', now)) this.parts.untwistedHeading ??= controller.state.yaw.value;

    const { thrusters } = controller.vehicle;
    const mixed = driving
      ? controller.propulsion.powers(
          controller,
          sticks,
          pilot.counts(now),
          now,
          missions.thrust ?? [this.parts.standOff.thrust],
        )
      : thrusters.map(() => 0);
    const powers = routines.powers ?? mixed;
    const [heading, depth] = LEARNED_DOFS.map((dof) => {
      const loop = controller.loop(dof);
      const target =
        loop?.lawName === 'onboard' && !loop.setpoint.rateOnly && sticks[DOF_INFO[dof].axis] === 0
          ? loop.setpoint.trajectory(now).value
          : NaN;
      return Number.isFinite(target) ? target : undefined;
    });
    const turning = sticks.yaw !== 0 || Math.abs(controller.learners.yaw?.rate ?? 0) > BRISK_TURN;
    return {
      powers: powers.map((power) => (driving ? clamp(finiteOr(power, 0), -1, 1) : 0)),
      precise: controller.loops.length > 0,
      rest: this.isDozing(now)
        ? REST.dozing
        : driving && controller.loops.length === 0 && !turning
          ? REST.manual
          : 0,
      accessories,
      cameraMenu: this.parts.menuKeys.bits(now),
      manipulator: driving ? pilot.manipulator(now) : 'stop',
      onboard: {
        heading,
        pressureMbar: depth === undefined ? undefined : gauge.pressureAt(depth, settings.waterDensity),
      },
    };
  }

  private control(sticks: PerAxis, now: number): void {
    const { controller, autopilot, alarms, routines, pilot, guidance, missions } = this.parts;
    const { setpointTimeout = Infinity } = controller.vehicle;
    if (controller.loops.length > 0 && pilot.silence(now) > setpointTimeout) {
      routines.stop('pilot input stopped', now);
      autopilot.setMode(null, now);
      alarms.raise('setpoint', 'alarm', `Dropped to manual: no pilot input for ${setpointTimeout} s.`);
    }

    for (const failure of controller.tick(now, sticks)) {
      if (!controller.loop(failure.dof)) continue;
      routines.stop(failure.reason, now);
      alarms.raise(`loop:${failure.dof}`, 'alarm', autopilot.drop(failure, now));
    }
    announceHolds(controller, alarms, now);
    const lost = guidance.update(sticks, now);
    if (lost) alarms.raise('altitude', 'alarm', lost);
    missions.update(now);
    this.parts.standOff.update(
      sticks,
      () => controller.propulsion.travelThrust(this.parts.driver.sentPowers)[0],
      now,
    );
    routines.update(now);
  }

  private checkHealth(now: number): void {
    const { controller, health, settings, accessories, limit, alarms, safety, driver } = this.parts;
    this.healthAt = now;
    const depth = controller.estimator.has('depth', now) ? controller.state.z.value : NaN;
    health.check({ now, depth, lights: accessories.lights, settings });
    limit.announce(depth, alarms);
    alarms.set('position', 'caution', this.parts.locator.problem(now));
    this.parts.standOff.announce(this.armed, now);
    this.parts.retractAlarms();
    this.parts.datums.watchForStart(this.armed, depth, now);
    const blind = safety.link === 'live' && driver.registers.pressureMbar === 0;
    alarms.set('pressure', 'caution', blind && 'The pressure sensor gives no reading, so there is no depth.');
    const failed = controller.vehicle.thrusters.map(({ id }) => id).filter((id) => health.hasFailed(id));
    if (failed.join() !== this.failedThrusters) controller.propulsion.setFailed(failed);
    this.failedThrusters = failed.join();
  }
}

import type { Accessories, FlightCommand, PilotInput } from '@shared/contract/flight';
import { AXES, CENTRED, DOF_INFO, recordOf, type PerAxis } from '@shared/control/axes';
import { Controller, LEARNED_DOFS } from '@shared/control/controller';
import { commandOf, forceAt } from '@shared/control/thrust-curve';
import { UserError } from '@shared/errors';
import { clamp, finiteOr } from '@shared/maths/scalar';
import { commandsMotion } from '@shared/protocol/describe';
import type { Packet } from '@shared/protocol/packet';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Alarms } from './alarms';
import { Autopilot } from './autopilot';
import { carryOut } from './commands';
import type { FlightConfig, FlightSettings } from './config';
import { DepthGauge } from './depth-gauge';
import { DepthLimit } from './depth-limit';
import { createDriver } from './drivers/create-driver';
import type { Actuation, Driver, OwnSensors } from './drivers/driver';
import { Guidance } from './guidance';
import { Health } from './health';
import { announceHolds } from './hold-alarms';
import { Navigator } from './navigator';
import { Pilot } from './pilot';
import { Routines } from './routines/routines';
import { Safety } from './safety';

const HEALTH_INTERVAL = 0.1;
/** In a quicker turn than this, the rate estimate needs to know closely when each new heading came. */
const BRISK_TURN = 0.5;

/**
 * The flight step. Time, input and received bytes go in; bytes come out. It does no I/O and reads no clock, so the
 * worker, the tests and the benchmarks all fly this same code. Times are monotonic seconds.
 */
export class Flight {
  readonly alarms = new Alarms();
  readonly pilot = new Pilot();
  readonly controller: Controller;
  readonly driver: Driver;
  readonly safety: Safety;
  readonly autopilot: Autopilot;
  readonly navigator: Navigator;
  readonly guidance: Guidance;
  readonly routines: Routines;
  readonly gauge: DepthGauge;
  readonly limit: DepthLimit;

  settings: FlightSettings;
  gain = 0.5;
  accessories: Accessories = { lights: 0, tilt: 0, focus: 0, otherCamera: false };
  /** The unwrapped heading at which the tether has no turns in it. */
  untwistedHeading: number | undefined;
  /** Counts the exchanges that carried thrust. Telemetry is sampled when it changes. */
  exchanges = 0;
  /** What was last sent to each thruster, in newtons. */
  forces: number[];

  private readonly health: Health;
  private healthAt = -Infinity;
  private failedThrusters = '';
  private urgent = false;

  constructor(config: FlightConfig) {
    this.settings = config.settings;
    this.controller = new Controller(config.vehicle);
    this.driver = createDriver(config, (sensors, time) => this.sense(sensors, time));
    this.gauge = new DepthGauge(config.datum, config.rememberedSurfaceMbar);
    this.limit = new DepthLimit(this.controller, config.settings);
    this.safety = new Safety(this.driver, this.pilot, this.alarms);
    this.health = new Health(this.driver, this.alarms, this.gauge);
    this.autopilot = new Autopilot(this.controller);
    this.navigator = new Navigator(
      this.controller,
      config.transport === 'bus' && config.vehicle.driver === 'pro4',
      config.settings,
    );
    this.guidance = new Guidance(this.controller, this.autopilot, this.navigator, this.limit);
    this.routines = new Routines(this.controller, this.autopilot, this.limit);
    this.forces = config.vehicle.thrusters.map(() => 0);
  }

  /** The port has been opened or closed. */
  reconnect(now: number): void {
    this.safety.forgetLink(now);
    this.disarm(now, 'the link was interrupted');
    this.driver.restart(now);
  }

  receive(bytes: Uint8Array, now: number): void {
    this.driver.receive(bytes, now);
  }

  input(input: PilotInput, now: number): void {
    if (this.pilot.accept(input, this.settings, now) && this.safety.armed) this.urgent = true;
  }

  /** Throws a `UserError` that says why, when it refuses. */
  command(command: FlightCommand, now: number): void {
    carryOut(this, command, now);
    this.urgent = true;
  }

  /** Slips a technician's packet in between flight exchanges. It never carries thrust. */
  transact(
    request: Packet,
    whileArmed: boolean,
    done: (reply: Packet | undefined) => void,
    now: number,
  ): void {
    if (!this.driver.bus) throw new UserError('This vehicle is not on a serial bus.');
    if (this.safety.armed && !whileArmed) throw new UserError('Disarm first.');
    if (commandsMotion(request))
      throw new UserError(
        'That packet would move a thruster or the manipulator. Only the flight loop may do that.',
      );
    this.driver.bus.enqueue({ request, done, optional: true }, now);
  }

  configure(settings: FlightSettings, now: number): void {
    if (settings.waterDensity !== this.settings.waterDensity) this.moveDepthDatum(now);
    const feel = ({ deadBand, expo, sensitivity }: FlightSettings) =>
      JSON.stringify([deadBand, expo, sensitivity]);
    if (feel(settings) !== feel(this.settings)) this.pilot.awaitingCentre = true;
    this.settings = this.navigator.settings = this.limit.settings = settings;
  }

  /** Applies other gains, laws or modes to the same thrusters. */
  retune(vehicle: Vehicle, now: number): void {
    if (JSON.stringify(vehicle.thrusters) !== JSON.stringify(this.controller.vehicle.thrusters)) {
      if (this.safety.armed) throw new UserError('Disarm before changing the thrusters.');
      this.driver.thrusters = vehicle.thrusters;
    }
    this.controller.retune(vehicle);
    this.autopilot.sync(now);
  }

  /** When `step` next has something to send. */
  get dueAt(): number {
    return this.driver.dueAt(this.urgent);
  }

  /** Returns bytes for the wire, when any are due. */
  step(now: number): Uint8Array | undefined {
    const fault = this.safety.check(now);
    if (fault) this.disarm(now, fault);
    if (now - this.healthAt >= HEALTH_INTERVAL) this.checkHealth(now);
    if (this.driver.bus && this.safety.link === 'live') this.navigator.pollRowe(this.driver.bus, now);

    const before = this.exchanges;
    const bytes = this.driver.poll(now, this.urgent, () => this.actuate(now));
    if (this.exchanges !== before) {
      this.forces = this.controller.vehicle.thrusters.map(({ curve }, i) =>
        forceAt(curve, commandOf(curve, this.driver.sentPowers[i]!)),
      );
      this.controller.propulsion.applied(this.controller, this.driver.sentPowers, now);
    } else if (!bytes) this.controller.study(now);
    return bytes;
  }

  /** With a `fault`, tells the pilot why. */
  disarm(now: number, fault?: string): void {
    const doubt = this.safety.link === 'live' ? '' : ' The thrusters may run on until the link is back.';
    if (fault && this.safety.armed) this.alarms.raise('disarmed', 'alarm', `Disarmed: ${fault}.${doubt}`);
    this.safety.disarm();
    this.routines.stop(fault ?? 'the vehicle was disarmed', now);
    this.guidance.cancel();
    this.autopilot.setMode(null, now);
    this.urgent = true;
  }

  /** The vehicle has not moved, so a depth hold must not chase the new number. */
  moveDepthDatum(now: number): void {
    if (this.controller.loop('z')) {
      this.routines.stop('the depth datum changed', now);
      this.controller.loop('z')?.setpoint.brake(this.controller.state.z, now);
    }
    this.controller.estimator.tracker('z').forget();
    this.controller.interrupt('z');
    this.limit.forget();
  }

  private sense({ attitude, pressureMbar }: OwnSensors, time: number): void {
    const depth =
      pressureMbar === undefined ? undefined : this.gauge.depthAt(pressureMbar, this.settings.waterDensity);
    this.controller.estimator.measure({ attitude, depth }, time);
  }

  private actuate(now: number): Actuation {
    const { controller, autopilot, accessories } = this;
    const driving = this.safety.armed && !autopilot.killed;
    const raw = driving ? this.pilot.sticks(now) : CENTRED;
    const sticks = this.limit.restrain(
      recordOf(AXES, (axis) => raw[axis] * this.gain),
      now,
    );
    this.exchanges++;
    this.urgent = false;
    // While the vehicle holds by itself, its thrusters do things that we do not see.
    controller.learning = driving && !controller.loops.some(({ lawName }) => lawName === 'onboard');
    if (AXES.some((axis) => raw[axis] !== 0)) this.routines.stop('a stick moved', now);
    this.control(sticks, now);
    if (controller.estimator.has('attitude', now)) this.untwistedHeading ??= controller.state.yaw.value;

    const { thrusters } = controller.vehicle;
    const mixed = driving
      ? controller.propulsion.powers(controller, sticks, this.pilot.counts(now), now)
      : thrusters.map(() => 0);
    const powers = this.routines.powers ?? mixed;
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
      restful: driving && controller.loops.length === 0 && !turning,
      accessories,
      manipulator: driving ? this.pilot.manipulator(now) : 'stop',
      onboard: {
        heading,
        pressureMbar:
          depth === undefined ? undefined : this.gauge.pressureAt(depth, this.settings.waterDensity),
      },
    };
  }

  private control(sticks: PerAxis, now: number): void {
    const { controller, autopilot, alarms, routines } = this;
    const { setpointTimeout = Infinity } = controller.vehicle;
    if (controller.loops.length > 0 && this.pilot.silence(now) > setpointTimeout) {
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
    const lost = this.guidance.update(sticks, now);
    if (lost) alarms.raise('altitude', 'alarm', lost);
    routines.update(now);
  }

  private checkHealth(now: number): void {
    const { controller, health, settings } = this;
    this.healthAt = now;
    const depth = controller.estimator.has('depth', now) ? controller.state.z.value : NaN;
    health.check({ now, depth, lights: this.accessories.lights, settings });
    this.limit.announce(depth, this.alarms);
    const blind = this.safety.link === 'live' && this.driver.registers.pressureMbar === 0;
    this.alarms.set(
      'pressure',
      'caution',
      blind && 'The pressure sensor gives no reading, so there is no depth.',
    );
    const failed = controller.vehicle.thrusters.map(({ id }) => id).filter((id) => health.hasFailed(id));
    if (failed.join() !== this.failedThrusters) controller.propulsion.setFailed(failed);
    this.failedThrusters = failed.join();
  }
}

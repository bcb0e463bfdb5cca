import type { FlightCommand, FlightStatus, PilotInput, RoutineResult } from '@shared/contract/flight';
import type { FlightConfig, FlightSettings, SourceName } from '@shared/contract/flight-config';
import { Controller } from '@shared/control/controller';
import { LEARNED_DOFS } from '@shared/control/learn/model';
import { UserError } from '@shared/errors';
import type { Heard } from '@shared/instruments/kind';
import { recordOf } from '@shared/keyed';
import type { Reading } from '@shared/navigation/report';
import { commandsMotion } from '@shared/protocol/describe';
import type { Packet } from '@shared/protocol/packet';
import { AXES } from '@shared/vehicle/axes';
import type { Vehicle } from '@shared/vehicle/vehicle';
import { Actuator } from './actuator';
import { createDriver } from './drivers/create-driver';
import type { Driver } from './drivers/driver';
import { Alarms } from './safety/alarms';
import { DepthLimit } from './safety/depth-limit';
import { Health } from './safety/health';
import { announceObstacle, announceSources } from './safety/hold-alarms';
import { Pilot } from './safety/pilot';
import { Safety } from './safety/safety';
import { Senses } from './sense/senses';
import { statusOf } from './status';
import { Arbiter } from './tasks/arbiter';
import { Autopilot } from './tasks/autopilot';
import type { Steering } from './tasks/orders';
import { TESTS } from './tasks/rules';
import { Telemetry } from './telemetry';

const HEALTH_INTERVAL = 0.1;
const DOZES_AFTER = 5;

/**
 * The flight step. Time, input and received bytes go in; bytes come out. It does no I/O and reads no clock, so the
 * worker, the tests and the benchmarks all fly this same code. Times are monotonic seconds.
 */
export class Flight {
  readonly alarms = new Alarms();
  readonly pilot = new Pilot();
  readonly controller: Controller;
  readonly senses: Senses;
  readonly driver: Driver;
  readonly safety: Safety;
  readonly limit: DepthLimit;
  readonly autopilot: Autopilot;
  readonly arbiter: Arbiter;
  readonly actuator: Actuator;
  /** Counts the exchanges that carried thrust. Telemetry is sampled when it changes. */
  exchanges = 0;
  settings: FlightSettings;

  private readonly health: Health;
  private readonly telemetry: Telemetry;
  private healthAt = -Infinity;
  private failedThrusters = '';
  private urgent = false;
  private neededAt = -Infinity;

  constructor(config: FlightConfig) {
    const { alarms, pilot } = this;
    const settings = () => this.settings;
    this.settings = config.settings;
    const controller = (this.controller = new Controller(config.vehicle));
    const senses = (this.senses = new Senses(controller, config, settings));
    const limit = (this.limit = new DepthLimit(controller, senses.gauge, settings));
    const autopilot = (this.autopilot = new Autopilot(controller));
    const craft = { controller, autopilot, senses, limit, alarms, settings };
    this.driver = createDriver(config, (sensors, time) =>
      senses.hearVehicle(sensors, this.driver.sentPowers, time),
    );
    this.safety = new Safety(this.driver, pilot, alarms);
    this.health = new Health(this.driver, alarms, senses.gauge);
    this.arbiter = new Arbiter(craft);
    this.actuator = new Actuator(craft, this.arbiter, pilot, this.travelThrust);
    this.telemetry = new Telemetry(this);
  }

  get armed(): boolean {
    return this.safety.armed;
  }

  /** It is disarmed on a live link, and nothing has been asked of it for a while. */
  isDozing(now: number): boolean {
    return now - this.neededAt > DOZES_AFTER;
  }

  /** The port has been opened or closed. */
  reconnect(now: number): void {
    this.safety.forgetLink(now);
    this.disarm(now, 'the link was interrupted');
    this.driver.restart(now);
  }

  receive(bytes: Uint8Array, now: number): void {
    // A reply that has waited while the console stood still must not hide the silence before it.
    if (this.armed) this.heedFaults(now);
    this.driver.receive(bytes, now);
  }

  navigate(source: SourceName, reading: Reading, now: number): void {
    this.senses.navigator.accept(source, reading, now);
  }

  hearInstrument(id: string, heard: Heard, now: number): void {
    this.senses.navigator.hear(id, heard, now);
    this.senses.locator.hear(id, heard, now);
    if (heard.type === 'ahead') this.senses.wall.hear(heard, this.arbiter.tasks.standOff.keepsDistance, now);
  }

  input(input: PilotInput, now: number): void {
    if (this.pilot.accept(input, this.settings, now) && this.armed) this.urgent = true;
  }

  /** Throws a `UserError` that says why, when it refuses. */
  command(command: FlightCommand, now: number): void {
    this.carryOut(command, now);
    this.urgent = true;
    this.neededAt = now;
  }

  /** Slips a technician's packet in between flight exchanges. It never carries thrust. */
  transact(
    request: Packet,
    whileArmed: boolean,
    done: (reply: Packet | undefined) => void,
    now: number,
  ): void {
    const { bus } = this.driver;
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
    if (settings.waterDensity !== this.settings.waterDensity) this.moveDepthDatum(now);
    const feel = ({ deadBand, expo, sensitivity }: FlightSettings) =>
      JSON.stringify([deadBand, expo, sensitivity]);
    if (feel(settings) !== feel(this.settings)) this.pilot.awaitingCentre = true;
    this.settings = settings;
    this.senses.locator.configure(settings.position);
  }

  /** Applies other gains, laws or modes to the same thrusters. */
  retune(vehicle: Vehicle, now: number): void {
    const { controller, driver, autopilot } = this;
    if (JSON.stringify(vehicle.thrusters) !== JSON.stringify(controller.vehicle.thrusters)) {
      if (this.armed) throw new UserError('Disarm before changing the thrusters.');
      driver.thrusters = vehicle.thrusters;
    }
    controller.retune(vehicle);
    autopilot.sync(now);
  }

  /** When `step` next has something to send. */
  get dueAt(): number {
    return this.driver.dueAt(this.urgent);
  }

  /** Returns bytes for the wire, when any are due. */
  step(now: number): Uint8Array | undefined {
    const { safety, driver, senses, controller } = this;
    this.heedFaults(now);
    if (safety.armed || safety.link !== 'live') this.neededAt = now;
    if (now - this.healthAt >= HEALTH_INTERVAL) this.checkHealth(now);
    if (driver.bus && safety.link === 'live') senses.navigator.pollRowe(driver.bus, now);
    senses.locator.step(now, this.travelThrust);

    const before = this.exchanges;
    const bytes = driver.poll(now, this.urgent, () => {
      this.exchanges++;
      this.urgent = false;
      return this.actuator.actuate(this.armed, this.isDozing(now), now);
    });
    if (this.exchanges !== before) controller.propulsion.applied(controller, driver.sentPowers, now);
    else if (!bytes) controller.study(now);
    return bytes;
  }

  status(now: number): FlightStatus {
    return statusOf(this, now);
  }

  /** One row of the channel table. */
  sample(now: number, tickLateness: number): Float64Array {
    return this.telemetry.sample(now, tickLateness);
  }

  /** The results of the tests that have ended since the last call. */
  takeResults(): RoutineResult[] {
    return this.arbiter.results.splice(0);
  }

  /** The models that this flight has confirmed, and that are fit to start the next one. */
  learned(): Vehicle['learned'] {
    const { learners } = this.controller;
    return recordOf(LEARNED_DOFS, (dof) =>
      learners[dof]?.informed && !learners[dof].implausibility() ? learners[dof].model() : undefined,
    );
  }

  private readonly travelThrust = () => this.controller.propulsion.travelThrust(this.driver.sentPowers);

  private carryOut(command: FlightCommand, now: number): void {
    const { actuator, arbiter, controller, senses } = this;
    switch (command.type) {
      case 'arm':
        return this.arm(now);
      case 'disarm':
        return this.disarm(now);
      case 'setGain':
        return void (actuator.gain = command.gain);
      case 'setAccessories':
        return actuator.setAccessories(command);
      case 'cameraMenu':
        if (controller.vehicle.driver !== 'pro4' || this.safety.link !== 'live')
          throw new UserError('The menu keys need a live link to a PRO4.');
        return actuator.menuKeys.press(command.key);
      case 'zeroDepth':
        return this.zeroDepth(now);
      case 'undoZeroDepth':
        if (!senses.gauge.canUndo) throw new UserError('The depth has not been zeroed.');
        senses.gauge.undoZero();
        return this.moveDepthDatum(now);
      case 'zeroTurns':
        return senses.zeroTurns();
      case 'zeroHeading':
        return senses.zeroHeading(command.on, now);
      case 'zeroDiveTime':
        return senses.datums.set({ diveBeganAt: now });
      case 'setBottomDepth':
        return senses.datums.set({ bottomDepth: command.depth ?? undefined });
      case 'acknowledgeAlarms':
        return this.alarms.acknowledge();
      case 'stopRoutine':
        return arbiter.end(TESTS, 'it was stopped', now);
      case 'setPosition':
        arbiter.end(['mission'], 'the position was set', now);
        return senses.locator.put({ lat: command.lat, lon: command.lon }, now);
      case 'pauseMission':
        return arbiter.tasks.mission.pause();
      case 'stopMission':
        arbiter.end(['mission'], 'it was stopped', now);
        return arbiter.tasks.mission.forget();
      case 'forgetLearning':
        for (const dof of LEARNED_DOFS) controller.resetLearner(dof, false);
        return this.autopilot.sync(now);
      default:
        return this.steer(command, now);
    }
  }

  private arm(now: number): void {
    const { enabled, modes } = this.controller.vehicle;
    if (this.armed) return;
    this.safety.arm(now);
    this.alarms.acknowledge();
    const first =
      enabled && modes.find(({ loops }) => loops.length > 0 && !this.autopilot.objection(loops, now));
    if (first) this.arbiter.carryOut({ type: 'setMode', mode: first.name }, now);
  }

  private disarm(now: number, fault?: string): void {
    this.safety.disarm(fault);
    this.arbiter.endAll(fault ?? 'the vehicle was disarmed', now);
    this.urgent = true;
  }

  private steer(command: Steering, now: number): void {
    const { autopilot, controller, pilot } = this;
    const switchesOff =
      (command.type === 'setMode' && command.mode === null) || (command.type === 'setHold' && !command.on);
    if (!this.armed && !switchesOff) throw new UserError('Arm the vehicle first.');
    if ((command.type === 'startMission' || command.type === 'resumeMission') && !pilot.centred)
      throw new UserError('Centre the sticks first.');
    const idle = AXES.filter((axis) => autopilot.killed || !controller.answers(axis));
    this.arbiter.carryOut(command, now);
    // A stick that did nothing a moment ago must not start thrust now.
    if (!autopilot.killed && idle.some((axis) => pilot.sticks(now)[axis] !== 0 && controller.answers(axis)))
      pilot.awaitingCentre = true;
  }

  private zeroDepth(now: number): void {
    const { pressureMbar } = this.driver.registers;
    if (!pressureMbar || this.safety.link !== 'live')
      throw new UserError('Cannot zero the depth: there is no pressure reading.');
    this.senses.gauge.zero(pressureMbar);
    this.moveDepthDatum(now);
  }

  private moveDepthDatum(now: number): void {
    this.arbiter.depthDatumMoved(now);
    this.senses.forgetDepth();
    this.limit.forget();
  }

  private heedFaults(now: number): void {
    const fault = this.safety.check(now);
    if (fault) this.disarm(now, fault);
  }

  private checkHealth(now: number): void {
    const { controller, health, settings, senses, alarms, safety } = this;
    const depth = senses.depth(now);
    this.healthAt = now;
    health.check({ now, depth, lights: this.actuator.accessories.lights, settings });
    this.limit.announce(depth, alarms);
    alarms.set('position', 'caution', senses.locator.problem(now));
    const obstacle = this.armed ? senses.wall.obstacle(now) : NaN;
    announceObstacle(obstacle, this.arbiter.tasks.standOff.target, settings, alarms);
    announceSources(controller, senses, this.armed, alarms, now);
    safety.retractDoubt();
    senses.datums.watchForStart(this.armed, depth, now);
    const blind = safety.link === 'live' && this.driver.registers.pressureMbar === 0;
    alarms.set(
      'pressure',
      'caution',
      blind &&
        'The pressure sensor gives no reading, so there is no depth. Fly by the picture, and recover the vehicle.',
    );
    const failed = controller.vehicle.thrusters.map(({ id }) => id).filter((id) => health.hasFailed(id));
    if (failed.join() !== this.failedThrusters) controller.propulsion.setFailed(failed);
    this.failedThrusters = failed.join();
  }
}

import type { Accessories } from '@shared/contract/flight';
import { Controller } from '@shared/control/controller';
import { Alarms } from './alarms';
import { Altimeter } from './altimeter';
import { Autopilot } from './autopilot';
import { BottomFollower } from './bottom-follower';
import type { FlightConfig, FlightSettings } from './config';
import { Datums } from './datums';
import { DepthGauge } from './depth-gauge';
import { DepthLimit } from './depth-limit';
import { createDriver } from './drivers/create-driver';
import type { Driver, OwnSensors } from './drivers/driver';
import { Guidance } from './guidance';
import { Health } from './health';
import { MenuKeys } from './menu-keys';
import { Navigator } from './navigator';
import { Pilot } from './pilot';
import { Locator } from './position/locator';
import { MissionRunner } from './position/mission-runner';
import { Routines } from './routines/routines';
import { Safety } from './safety';
import { StandOff } from './stand-off';

/** The state of one flight: its parts, and the changes that touch several at once. `Flight` shows it to nobody. */
export class FlightParts {
  readonly alarms = new Alarms();
  readonly pilot = new Pilot();
  readonly menuKeys = new MenuKeys();
  readonly controller: Controller;
  readonly driver: Driver;
  readonly safety: Safety;
  readonly health: Health;
  readonly autopilot: Autopilot;
  readonly navigator: Navigator;
  readonly locator: Locator;
  readonly missions = new MissionRunner(this);
  readonly altimeter: Altimeter;
  readonly datums: Datums;
  readonly bottom: BottomFollower;
  readonly guidance: Guidance;
  readonly standOff: StandOff;
  readonly routines: Routines;
  readonly gauge: DepthGauge;
  readonly limit: DepthLimit;

  settings: FlightSettings;
  gain = 0.5;
  accessories: Accessories = { lights: 0, tilt: 0, focus: 0, otherCamera: false };
  /** The unwrapped heading at which the tether has no turns in it. */
  untwistedHeading: number | undefined;
  /** What was last sent to each thruster, in newtons. */
  forces: number[];

  /** Why the vehicle was disarmed, while it may not have heard. */
  private unheardFault: string | undefined;

  constructor(config: FlightConfig) {
    this.settings = config.settings;
    this.controller = new Controller(config.vehicle);
    this.driver = createDriver(config, (sensors, time) => this.sense(sensors, time));
    this.gauge = new DepthGauge(config.datum, config.rememberedSurfaceMbar);
    this.limit = new DepthLimit(this.controller, config.settings);
    this.safety = new Safety(this.driver, this.pilot, this.alarms);
    this.health = new Health(this.driver, this.alarms, this.gauge);
    this.autopilot = new Autopilot(this.controller);
    this.altimeter = new Altimeter(this.controller);
    this.datums = new Datums(config.references);
    this.bottom = new BottomFollower(this.controller, this.altimeter, this.datums, this.limit);
    this.locator = new Locator(this.controller, config.settings.position);
    this.navigator = new Navigator(
      this.controller,
      this.altimeter,
      this.locator,
      config.transport === 'bus' && config.vehicle.driver === 'pro4',
      config.settings,
    );
    this.guidance = new Guidance(this.controller, this.autopilot, this.bottom, this.limit);
    this.standOff = new StandOff(this);
    this.routines = new Routines(this.controller, this.autopilot, this.limit);
    this.forces = config.vehicle.thrusters.map(() => 0);
  }

  /** In radians, positive after turning to starboard. */
  get twist(): number {
    const { value } = this.controller.state.yaw;
    return value - (this.untwistedHeading ?? value);
  }

  /** With a `fault`, tells the pilot why. */
  disarm(now: number, fault?: string): void {
    if (fault && this.safety.armed) {
      this.unheardFault = this.safety.link === 'live' ? undefined : fault;
      const doubt = this.unheardFault ? ' The thrusters may run on until the link is back.' : '';
      this.alarms.raise('disarmed', 'alarm', `Disarmed: ${fault}.${doubt}`);
    }
    this.safety.disarm();
    this.routines.stop(fault ?? 'the vehicle was disarmed', now);
    this.missions.release(now);
    this.standOff.release();
    this.guidance.cancel();
    this.autopilot.setMode(null, now);
  }

  /** Takes back what alarms say that is no longer so. */
  retractAlarms(): void {
    const { alarms, unheardFault } = this;
    if (!unheardFault || this.safety.link !== 'live') return;
    if (alarms.has('disarmed'))
      alarms.raise('disarmed', 'alarm', `Disarmed: ${unheardFault}. The link is back.`);
    this.unheardFault = undefined;
  }

  /** The vehicle has not moved, so a depth hold must not chase the new number. */
  moveDepthDatum(now: number): void {
    this.missions.release(now);
    if (this.controller.loop('z')) {
      this.routines.stop('the depth datum changed', now);
      this.controller.loop('z')?.setpoint.brake(this.controller.state.z, now);
    }
    this.controller.estimator.tracker('z').forget();
    this.controller.interrupt('z');
    this.limit.forget();
    this.altimeter.forgetDepth();
  }

  private sense({ attitude, pressureMbar }: OwnSensors, time: number): void {
    const depth =
      pressureMbar === undefined ? undefined : this.gauge.depthAt(pressureMbar, this.settings.waterDensity);
    this.controller.estimator.measure({ attitude, depth }, time);
  }
}

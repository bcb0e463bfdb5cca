import type { FlightConfig, FlightSettings } from '@shared/contract/flight-config';
import type { Controller } from '@shared/control/controller';
import { ForceBalance } from '@shared/control/estimate/force-balance';
import { UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import type { OwnSensors } from '../drivers/driver';
import { Altimeter } from './altimeter';
import { Datums } from './datums';
import { DepthGauge } from './depth-gauge';
import { Locator } from './locator';
import { MagneticField } from './magnetic-field';
import { Navigator } from './navigator';
import { Wall } from './wall';

/** All that the flight step knows of where the vehicle is, beyond the controller's own estimate. */
export class Senses {
  readonly gauge: DepthGauge;
  readonly altimeter: Altimeter;
  readonly locator: Locator;
  readonly navigator: Navigator;
  readonly wall: Wall;
  readonly datums: Datums;
  private readonly field = new MagneticField();
  /** The unwrapped heading at which the tether has no turns in it. */
  private untwistedHeading: number | undefined;

  constructor(
    private readonly controller: Controller,
    { vehicle, transport, datum, rememberedSurfaceMbar, references }: FlightConfig,
    private readonly settings: () => FlightSettings,
  ) {
    const hasOwnSensors = transport === 'bus' && vehicle.driver === 'pro4';
    this.gauge = new DepthGauge(datum, rememberedSurfaceMbar);
    this.altimeter = new Altimeter(controller);
    this.locator = new Locator(controller, settings().position);
    this.navigator = new Navigator(controller, this.altimeter, this.locator, hasOwnSensors, settings);
    this.wall = new Wall(new ForceBalance(controller.mixer.authority.surge.max, 'surge'));
    this.datums = new Datums(references);
  }

  /** Of the tether, in radians: positive after turning to starboard. */
  get twist(): number {
    const { value } = this.controller.state.yaw;
    return value - (this.untwistedHeading ?? value);
  }

  /** NaN is no reading. */
  depth(now: number): number {
    return this.controller.estimator.has('depth', now) ? this.controller.state.z.value : NaN;
  }

  hearVehicle({ attitude, pressureMbar, field }: OwnSensors, powers: readonly number[], time: number): void {
    if (field) this.field.hear(field, attitude, sum(powers.map(Math.abs)) / powers.length, time);
    this.controller.estimator.compassBent = this.field.disturbed;
    const depth =
      pressureMbar === undefined ? undefined : this.gauge.depthAt(pressureMbar, this.settings().waterDensity);
    this.controller.estimator.measure({ attitude, depth }, time);
  }

  /** Turns are counted from the first heading after this. */
  zeroTurns(): void {
    this.untwistedHeading = undefined;
  }

  countTurns(now: number): void {
    const { estimator, state } = this.controller;
    if (estimator.has('attitude', now)) this.untwistedHeading ??= state.yaw.value;
  }

  zeroHeading(on: boolean, now: number): void {
    const { estimator } = this.controller;
    if (on && !estimator.has('attitude', now)) throw new UserError('There is no heading to zero.');
    this.datums.set({ heading: on ? estimator.tracker('yaw').latest.value : undefined });
  }

  /** Depths are about to be counted from another surface. */
  forgetDepth(): void {
    this.controller.estimator.tracker('z').forget();
    this.controller.interrupt('z');
    this.altimeter.forgetDepth();
  }
}

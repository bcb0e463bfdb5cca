import type { Accessories } from '@shared/contract/flight';
import { LEARNED_DOFS } from '@shared/control/learn/model';
import { UserError } from '@shared/errors';
import { recordOf } from '@shared/keyed';
import { clamp, finiteOr } from '@shared/maths/scalar';
import { AXES, CENTRED, DOF_INFO, type PerAxis } from '@shared/vehicle/axes';
import type { Actuation } from './drivers/driver';
import { MenuKeys } from './drivers/menu-keys';
import { announceHolds } from './safety/hold-alarms';
import type { Pilot } from './safety/pilot';
import type { Arbiter } from './tasks/arbiter';
import type { Craft } from './tasks/task';

/** In a quicker turn than this, the rate estimate needs to know closely when each new heading came. */
const BRISK_TURN = 0.5;

/**
 * Seconds between exchanges. In manual only a stick changes the thrust, and at the full rate it would have to wait for a
 * busy bus. Dozing spares a tablet's battery.
 */
const REST = { manual: 1 / 60, dozing: 1 / 20 };

/** Makes what one exchange carries: from the sticks, through the loops and the tasks, to a power for each thruster. */
export class Actuator {
  gain = 0.5;
  accessories: Accessories = { lights: 0, tilt: 0, focus: 0, otherCamera: false };
  readonly menuKeys = new MenuKeys();

  constructor(
    private readonly craft: Craft,
    private readonly arbiter: Arbiter,
    private readonly pilot: Pilot,
    private readonly travelThrust: () => [surge: number, sway: number],
  ) {}

  setAccessories(change: Partial<Accessories>): void {
    const { accessories: present } = this;
    const {
      lights = present.lights,
      tilt = present.tilt,
      focus = present.focus,
      otherCamera = present.otherCamera,
    } = change;
    if (!Number.isFinite(lights + tilt + focus))
      throw new UserError('Lights, tilt and focus take finite numbers.');
    this.accessories = { lights, tilt, focus, otherCamera };
  }

  actuate(armed: boolean, dozing: boolean, now: number): Actuation {
    const { arbiter, pilot } = this;
    const { controller, autopilot, limit } = this.craft;
    const driving = armed && !autopilot.killed;
    const raw = driving ? pilot.sticks(now) : CENTRED;
    const sticks = limit.restrain(
      recordOf(AXES, (axis) => raw[axis] * this.gain),
      now,
    );
    // While the vehicle holds by itself, its thrusters do things that we do not see.
    controller.learning = driving && !controller.loops.some(({ lawName }) => lawName === 'onboard');
    if (AXES.some((axis) => raw[axis] !== 0)) arbiter.stickMoved(now);
    this.control(sticks, now);

    const mixed = driving
      ? controller.propulsion.powers(controller, sticks, pilot.counts(now), now, arbiter.thrust)
      : controller.vehicle.thrusters.map(() => 0);
    const precise = controller.loops.length > 0;
    const turning = sticks.yaw !== 0 || Math.abs(controller.learners.yaw?.rate ?? 0) > BRISK_TURN;
    return {
      powers: (arbiter.powers ?? mixed).map((power) => (driving ? clamp(finiteOr(power, 0), -1, 1) : 0)),
      precise,
      rest: dozing ? REST.dozing : driving && !precise && !turning ? REST.manual : 0,
      accessories: this.accessories,
      cameraMenu: this.menuKeys.bits(now),
      manipulator: driving ? pilot.manipulator(now) : 'stop',
      onboard: this.onboardTargets(sticks, now),
    };
  }

  private control(sticks: PerAxis, now: number): void {
    const { arbiter } = this;
    const { controller, alarms, senses } = this.craft;
    const { setpointTimeout = Infinity } = controller.vehicle;
    if (controller.loops.length > 0 && this.pilot.silence(now) > setpointTimeout) {
      arbiter.openLoops('pilot input stopped', now);
      alarms.raise(
        'setpoint',
        'alarm',
        `Dropped to manual: no pilot input for ${setpointTimeout} s. Check the controller, and choose the mode again.`,
      );
    }
    for (const failure of controller.tick(now, sticks)) arbiter.drop(failure, now);
    announceHolds(controller, alarms);
    senses.wall.step(now, () => this.travelThrust()[0]);
    arbiter.update(sticks, now);
    senses.countTurns(now);
  }

  /** For the PRO4's own holds. */
  private onboardTargets(sticks: PerAxis, now: number): Actuation['onboard'] {
    const { controller, senses, settings } = this.craft;
    const [heading, depth] = LEARNED_DOFS.map((dof) => {
      const loop = controller.loop(dof);
      if (
        loop?.lawName !== 'onboard' ||
        loop.driving === 'held' ||
        loop.setpoint.rateOnly ||
        sticks[DOF_INFO[dof].axis] !== 0
      )
        return;
      const { value } = loop.setpoint.trajectory(now);
      return Number.isFinite(value) ? value + loop.lean : undefined;
    });
    return {
      heading,
      pressureMbar: depth === undefined ? undefined : senses.gauge.pressureAt(depth, settings().waterDensity),
    };
  }
}

import { lagShare, radians } from '../../maths/scalar';
import type { Motion } from '../../vehicle/axes';
import { commandsOn } from '../learn/layout';
import type { AxisWatch } from './axis-watch';

const SMOOTHING = 0.3;
/** Tilted further than this, the thrusters of one axis act on another. */
export const UPRIGHT = 0.6;
/** Above this share of top speed the hull's own swerve can outdo the thrusters. */
const FAST = 0.3;
/** Shares of full command. The firm one is beyond any sound thruster's dead band. */
const TURN_COMMAND = { faint: 0.02, firm: 0.2 };
/** `distance` is further than any braking takes, `gain` more speed than a tether's twist gives, and `push` a share of all. */
const KINDS = {
  yaw: { distance: radians(130), gain: 0.3, push: 0.01 },
  z: { distance: 0.7, gain: 0.04, push: 0.6 },
  tilt: { distance: radians(60), gain: 0.04, push: 0.25 },
  travel: { distance: 3, gain: 0.04, push: 0.6 },
};

/** Notices a vehicle that goes on and on against its thrust, as only a reversed thruster or a hard pull makes it. */
export class Reversal {
  noticed = false;
  private rate = 0;
  private run: { from: number; direction: number; first: number; quickest: number } | undefined;

  update(
    watch: AxisWatch,
    { value, rate }: Omit<Motion, 'acceleration'>,
    tilt: number,
    now: number,
    dt: number,
  ): void {
    const kind = KINDS[watch.kindName];
    const { run } = this;
    const { direction, firm } = thrustOf(watch, kind, tilt, now);
    this.rate += (rate - this.rate) * lagShare(dt, SMOOTHING);
    const against = -this.rate * direction;
    if (run?.direction !== direction || against < 0.6 * run.quickest - kind.gain / 2) {
      const first = Math.max(0, against);
      this.run = direction === 0 ? undefined : { from: value, direction, first, quickest: first };
      return void (this.noticed = false);
    }
    run.quickest = Math.max(run.quickest, against);
    this.noticed =
      (run.from - value) * direction > kind.distance && (firm || against > run.first + kind.gain);
  }

  forget(): void {
    this.run = undefined;
    this.noticed = false;
  }
}

/** `direction` is zero where nothing can be told. A thrust that is not `firm` may be lost in a dead band. */
function thrustOf(watch: AxisWatch, kind: typeof KINDS.yaw, tilt: number, now: number) {
  const { learner, push } = watch;
  if (kind !== KINDS.yaw || !learner) {
    const tells = Math.abs(push) > kind.push * watch.reach(push) && (tilt < UPRIGHT || kind === KINDS.tilt);
    return { direction: tells ? Math.sign(push) : 0, firm: true };
  }
  // The fit may explain a reversed thruster away as a weak one, so this goes by the commands alone.
  const { commands, speed } = learner.forecast(now);
  const { turn, travel } = commandsOn(learner.layout, commands);
  const swerves = Math.abs(speed) > FAST && travel > Math.abs(turn);
  const tells = Math.abs(turn) > TURN_COMMAND.faint && !swerves && tilt < 2 * UPRIGHT;
  return { direction: tells ? Math.sign(turn) : 0, firm: Math.abs(turn) > TURN_COMMAND.firm };
}

import { HAT_SOURCES, type Control, type Trigger } from '@shared/contract/pad-profile';
import { HAT_REST, hatPosition, sameControl, type Pad } from './pad-controls';

/** What the user has moved, as far as can be told yet. */
export interface Movement extends Trigger {
  /** It goes both ways from its rest, as a stick or a knob does. */
  twoWay: boolean;
  /** It is back at rest, so this will not be revised. */
  done: boolean;
}

const MOVED = 0.5;
const END = 0.85;
const NEAR_REST = 0.2;
/** How long an axis must be still to be at rest: usually, and where it may be a trigger that has paused on its way. */
const SETTLE_MS = { usual: 250, doubtful: 2500 };

/** Whether the readings ever drew back from `end` by half of a stick's travel. */
function drewBack(readings: readonly number[], end: number): boolean {
  let nearest = Infinity;
  return readings.some((value) => {
    nearest = Math.min(nearest, Math.abs(value - end));
    return Math.abs(value - end) - nearest > MOVED;
  });
}

/** `readings` begins with the one from before the gesture. */
function readAxis(index: number, readings: readonly number[], stillMs: number): Movement | undefined {
  const [start = 0, first = 0] = readings;
  const last = readings.at(-1)!;
  if (readings.some((value) => Math.abs(value) > HAT_REST)) {
    const position = readings
      .slice(1)
      .map(hatPosition)
      .find((each) => each % 2 === 0);
    if (position === undefined) return undefined;
    return {
      source: HAT_SOURCES[position / 2]!,
      index,
      rest: 0,
      twoWay: false,
      done: Math.abs(last) > HAT_REST,
    };
  }
  // An axis that reads exactly 0 may not have reported yet. Only where it comes back to shows that it is a trigger.
  const end = Math.sign(last);
  const woke = start === 0 && Math.abs(last) > END && (end < 0 || first > MOVED) && drewBack(readings, end);
  const rest = woke ? end : start;
  const twoWay = Math.abs(rest) < END;
  const away = (value: number) => Math.abs(value - rest) > MOVED;
  const pushed = twoWay && away(last) ? last : readings.slice(1).find(away);
  if (pushed === undefined) return undefined;
  const jumped = start === 0 && Math.abs(first) > END && rest !== Math.sign(first);
  const doubtful = jumped && (woke || readings.length > 4);
  const done = stillMs >= SETTLE_MS[doubtful ? 'doubtful' : 'usual'] && Math.abs(last - rest) < NEAR_REST;
  return { source: pushed > rest ? 'axis+' : 'axis-', index, rest, twoWay, done };
}

/** Watches a pad for the one control that the user moves, and learns what kind it is. */
export class Gesture {
  private readonly readings: number[][];
  private readonly changedAt: number[] = [];
  private wasPressed: boolean[];
  private chosen: { button: number } | { axis: number } | undefined;

  /** `ignored` is the shift button. */
  constructor(
    pad: Pad,
    private readonly ignored?: Control,
  ) {
    this.readings = pad.axes.map((value) => [value]);
    this.wasPressed = pad.buttons.map(({ pressed }) => pressed);
  }

  see({ axes, buttons }: Pad, nowMs: number): Movement | undefined {
    const counts = (control: Control) => !this.ignored || !sameControl(control, this.ignored);
    const movements = this.readings.map((readings, axis) => {
      const value = axes[axis] ?? 0;
      if (Math.abs(value - readings.at(-1)!) > 0.02) {
        readings[readings.length] = value;
        this.changedAt[axis] = nowMs;
      }
      const movement = readAxis(axis, readings, nowMs - (this.changedAt[axis] ?? nowMs));
      return movement && counts(movement) ? movement : undefined;
    });
    const button = buttons.findIndex(
      ({ pressed }, index) => pressed && !this.wasPressed[index] && counts({ source: 'button', index }),
    );
    this.wasPressed = buttons.map(({ pressed }) => pressed);
    // A stick that is pushed ahead also leans a little to one side.
    const travel = (axis: number) => Math.abs(axes[axis]! - this.readings[axis]![0]!);
    const [axis] = movements
      .flatMap((movement, i) => (movement ? [i] : []))
      .sort((a, b) => travel(b) - travel(a));
    this.chosen ??= button >= 0 ? { button } : axis === undefined ? undefined : { axis };

    if (!this.chosen || 'axis' in this.chosen) return this.chosen && movements[this.chosen.axis];
    const index = this.chosen.button;
    return { source: 'button', index, rest: 0, twoWay: false, done: !buttons[index]?.pressed };
  }
}

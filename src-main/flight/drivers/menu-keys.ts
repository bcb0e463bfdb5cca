import { UserError } from '@shared/errors';
import { CAMERA_MENU_KEYS, type CameraMenuKey } from '@shared/protocol/pro4';

/** Unconfirmed: how long the camera needs a key held, and then let go, to count one press. */
const PRESS = { held: 0.2, released: 0.15 };
const MOST_WAITING = 8;

/** Presses the keys of a PRO4's own camera, one after another. */
export class MenuKeys {
  private readonly waiting: CameraMenuKey[] = [];
  private last = { bits: 0, at: -Infinity };

  press(key: CameraMenuKey): void {
    if (this.waiting.length >= MOST_WAITING)
      throw new UserError('The camera has not taken the last presses yet.');
    this.waiting.push(key);
  }

  /** For register 0x0A. */
  bits(now: number): number {
    const key = now - this.last.at >= PRESS.held + PRESS.released ? this.waiting.shift() : undefined;
    if (key) this.last = { bits: 1 << CAMERA_MENU_KEYS.indexOf(key), at: now };
    return now - this.last.at < PRESS.held ? this.last.bits : 0;
  }
}

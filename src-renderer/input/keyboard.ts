import { ACTION_NAMES, actionInfo, STICKS, type Action } from '@shared/contract/actions';
import { recordOf } from '@shared/keyed';
import { AXES, type PerAxis } from '@shared/vehicle/axes';
import { isForList } from '../ui/list-keys';

const STICK_KEYS = AXES.flatMap((axis) => STICKS[axis].keys);

const isTyping = (target: EventTarget | null) =>
  target instanceof HTMLElement &&
  target.matches('textarea, input:not([type=checkbox], [type=radio], [type=file])');

export class Keyboard {
  /** By key code, with the action that each began. */
  private readonly down = new Map<string, Action | undefined>();

  constructor(isArmed: () => boolean, onPress: (action: Action) => void) {
    // In the capture phase, so that no dialog or control can swallow the disarm keys.
    window.addEventListener(
      'keydown',
      (event) => {
        const typing = isTyping(event.target);
        if (event.code === 'Escape' || (event.code === 'Space' && !typing)) {
          // Armed, the space bar must not also press whichever button has the focus.
          if (event.code === 'Space' && (isArmed() || this.down.has('Space'))) {
            event.preventDefault();
            this.down.set('Space', undefined);
          }
          return onPress('disarm');
        }
        // macOS sends no release of a key while Command is down.
        if (event.metaKey) this.down.clear();
        if (typing || event.ctrlKey || event.altKey || event.metaKey) return;
        // A key that was already held for flying stays the pilot's.
        if (!this.down.has(event.code) && isForList(event)) return;
        const action = ACTION_NAMES.find(
          (name) => actionInfo(name).key === `${event.shiftKey ? 'Shift+' : ''}${event.code}`,
        );
        if (!action && !STICK_KEYS.includes(event.code)) return;
        event.preventDefault();
        if (event.repeat) return;
        this.down.set(event.code, action);
        if (action) onPress(action);
      },
      true,
    );
    window.addEventListener('keyup', (event) => this.down.delete(event.code) && event.preventDefault(), true);
    // A key released in another window sends no event to this one.
    window.addEventListener('blur', () => this.down.clear());
  }

  get sticks(): PerAxis {
    return recordOf(
      AXES,
      (axis) => Number(this.down.has(STICKS[axis].keys[1])) - Number(this.down.has(STICKS[axis].keys[0])),
    );
  }

  get held(): Action[] {
    return [...this.down.values()].filter((action) => action !== undefined);
  }
}

import { useEffect, useRef, type ComponentProps } from 'react';
import { actionInfo, type Action } from '@shared/contract/actions';
import { Button } from '../ui/button';
import { touch } from './input-store';
import { perform } from './perform';

/** These add something, so the second press of a double click or tap is ignored. */
const ADDING: Action[] = ['mark', 'takeReading'];
const DOUBLE_TAP_MS = 400;

/**
 * Acts when the finger lands. A click would not do: browsers send none for a second finger, and the first is on
 * a stick. While it is held, a repeating action repeats and the manipulator runs.
 */
export function ActionButton({ action, ...props }: { action: Action } & ComponentProps<typeof Button>) {
  const adds = ADDING.includes(action);
  const tappedAt = useRef(-Infinity);
  const byMouse = useRef(false);
  const release = () => void touch.held.delete(action);
  useEffect(() => () => void touch.held.delete(action), [action]);
  return (
    <Button
      aria-label={props.children ? undefined : actionInfo(action).label}
      {...props}
      data-immediate
      onPointerDown={({ button, pointerType, timeStamp }) => {
        byMouse.current = pointerType === 'mouse';
        if (button !== 0 || (adds && (byMouse.current || timeStamp - tappedAt.current < DOUBLE_TAP_MS)))
          return;
        tappedAt.current = timeStamp;
        touch.held.add(action);
        perform(action);
      }}
      // Only this event counts a mouse's clicks.
      onMouseDown={({ button, detail }) =>
        adds && byMouse.current && button === 0 && detail < 2 && perform(action)
      }
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onKeyDown={({ key }) => key === 'Enter' && touch.held.add(action)}
      onKeyUp={release}
      onBlur={release}
      // A click that no pointer made is from the keyboard or a screen reader.
      onClick={({ detail }) => detail === 0 && perform(action)}
    />
  );
}

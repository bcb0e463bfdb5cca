import { useEffect, type ComponentProps } from 'react';
import { actionInfo, type Action } from '@shared/contract/actions';
import { Button } from '../ui/button';
import { touch } from './input-store';
import { perform } from './perform';

/**
 * Acts when the finger lands. A click would not do: browsers send none for a second finger, and the first is on
 * a stick. While it is held, a repeating action repeats and the manipulator runs.
 */
export function ActionButton({ action, ...props }: { action: Action } & ComponentProps<typeof Button>) {
  const release = () => void touch.held.delete(action);
  useEffect(() => () => void touch.held.delete(action), [action]);
  return (
    <Button
      aria-label={props.children ? undefined : actionInfo(action).label}
      {...props}
      data-immediate
      onPointerDown={({ button }) => {
        if (button !== 0) return;
        touch.held.add(action);
        perform(action);
      }}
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

import { useState, type ReactNode } from 'react';
import { Button } from './button';

const AT_A_TIME = 40;

/** It shows some at a time, since drawing thousands would hold up the sticks. */
export function LongList<T>(props: {
  items: readonly T[];
  className?: string;
  children: (item: T) => ReactNode;
}) {
  const { items, className = 'list', children } = props;
  const [shown, setShown] = useState(AT_A_TIME);
  return (
    <>
      <ul className={className}>{items.slice(0, shown).map(children)}</ul>
      {items.length > shown && (
        <Button onClick={() => setShown(shown + AT_A_TIME)}>Show more ({items.length - shown} left)</Button>
      )}
    </>
  );
}

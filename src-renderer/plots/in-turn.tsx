import { useEffect, useState, type ReactNode } from 'react';

/** Long enough for the sticks to be read and sent. */
const BREATH_MS = 20;

const waiting = new Set<() => void>();
let timer: number | undefined;

function next(): void {
  const [mount] = waiting;
  timer =
    mount &&
    window.setTimeout(() => requestAnimationFrame(() => (waiting.delete(mount), mount(), next())), BREATH_MS);
}

/** Mounts its children once those before it have been drawn. Several plots at once would hold up the sticks. */
export function InTurn({ children }: { children: ReactNode }) {
  const [due, setDue] = useState(false);
  useEffect(() => {
    const mount = () => setDue(true);
    waiting.add(mount);
    if (timer === undefined) next();
    return () => void waiting.delete(mount);
  }, []);
  return due && children;
}

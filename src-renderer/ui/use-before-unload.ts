import { useEffect } from 'react';

/** A reload takes the page away without leaving its fields. What is sent at that moment still reaches the station. */
export function useBeforeUnload(act: (() => unknown) | undefined): void {
  useEffect(() => {
    if (!act) return undefined;
    window.addEventListener('pagehide', act);
    return () => window.removeEventListener('pagehide', act);
  }, [act]);
}

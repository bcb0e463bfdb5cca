import { promiseHooks } from 'node:v8';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const AFFECTED = major > 26 || (major === 26 && minor >= 4);

/**
 * serialport settles its promises from native callbacks. From Node 26.4, what waits on those runs only with the next
 * unrelated event (serialport/node-serialport 3148), so this supplies one. Returns a function that ends it.
 */
export function runPromisesPromptly(): () => void {
  if (!AFFECTED) return () => {};
  let pending = false;
  return promiseHooks.onSettled(() => {
    if (!pending) setImmediate(() => (pending = false));
    pending = true;
  }) as () => void;
}

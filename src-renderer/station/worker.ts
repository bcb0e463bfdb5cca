import type { Rpc } from '@shared/rpc';
import { connect } from '@shared/rpc';

/** For the page's side of a worker, or from within one with `self`. */
export const connectWorker = <Remote extends object>(
  other: {
    postMessage(message: unknown, options: StructuredSerializeOptions): void;
    addEventListener(type: 'message', listener: (event: MessageEvent) => void): void;
  },
  local: object,
): Rpc<Remote> =>
  connect<Remote>(
    {
      post: (message, given) => other.postMessage(message, { transfer: given as Transferable[] }),
      listen: (hear) => other.addEventListener('message', ({ data }) => hear(data)),
    },
    local,
  );

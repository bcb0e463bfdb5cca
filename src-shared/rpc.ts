import { createBirpc, type BirpcOptions, type BirpcReturn } from 'birpc';

// Calls between threads, in both directions, in the order that they were made. A method whose name begins with `on` is
// news: it is sent with `.asEvent`, and nothing waits for it.

export type Rpc<Remote extends object> = BirpcReturn<Remote, object>;

export interface RpcPort {
  post(message: unknown, given: object[]): void;
  listen(hear: (message: unknown) => void): void;
}

type Method = (...args: unknown[]) => unknown;

/** Both Node and browsers have it. */
declare const queueMicrotask: (task: () => unknown) => void;

const gifts = new WeakMap<object, object[]>();

/** Marks an argument or a result. These buffers, canvases or ports in it go to the other thread, and are not copied. */
export function giving<T extends object>(value: T, ...given: object[]): T {
  gifts.set(value, given);
  return value;
}

/** `answer` stands between a call and the method of `local` that it names. */
export function connect<Remote extends object>(
  port: RpcPort,
  local: object,
  {
    answer = (method, args) => method(...args),
    onRequest,
  }: { answer?: (method: Method, args: unknown[]) => unknown } & Pick<
    BirpcOptions<Remote, object>,
    'onRequest'
  > = {},
): Rpc<Remote> {
  return createBirpc<Remote, object>(local, {
    timeout: -1,
    on: (hear) => void port.listen(hear),
    post: (message: { a?: object[]; r?: object }) =>
      port.post(
        message,
        (message.a ?? [message.r!]).flatMap((value) => gifts.get(value) ?? []),
      ),
    onRequest,
    // The library would drop an error in hearing news. Thrown from a task of its own, it is as loud as any other.
    resolver:
      (name, method) =>
      (...args: unknown[]) =>
        /^on[A-Z]/.test(name)
          ? queueMicrotask(() => method.apply(local, args))
          : answer(method.bind(local), args),
  });
}

import * as z from 'zod';

export const CAMERA_PORTS = { control: 9000, web: 8080, video: 8888, fullVideo: 8889 };
export const STANDARD_COMMANDS = ['get', 'set', 'increment', 'reset'] as const;
export const POWER_MODES = ['0', '1', '2', '3'] as const;

export interface CameraAddresses {
  /** `HOST:PORT` of the WebSocket. */
  control: string;
  web: string;
  video: string;
  fullVideo: string;
}

export type CameraValue = number | boolean | string;

/** Requests and replies have the same envelope. */
export const cameraMessage = (topic: string, msg: object): string =>
  JSON.stringify({ op: 'publish', type: 'u4k_camera_request', topic, msg });

const envelope = z.object({
  op: z.literal('publish'),
  topic: z.string(),
  msg: z.union([z.record(z.string(), z.unknown()), z.string()]),
});
export type CameraMessage = z.output<typeof envelope>;

export function readCameraMessage(text: string): CameraMessage | undefined {
  try {
    return envelope.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

const MAX_DEPTH = 8;
const MAX_LEAVES = 500;
const MAX_TEXT = 300;

/** The leaves of a status message by dotted path. Its shape is not published, so nothing is assumed of it. */
export function flatten(
  tree: unknown,
  path: string[] = [],
  leaves = new Map<string, CameraValue>(),
): Map<string, CameraValue> {
  if (leaves.size >= MAX_LEAVES || path.length > MAX_DEPTH) return leaves;
  if (typeof tree === 'object' && tree !== null) {
    for (const [key, value] of Object.entries(tree)) flatten(value, [...path, key.slice(0, 80)], leaves);
  } else if (typeof tree === 'string') leaves.set(path.join('.'), tree.slice(0, MAX_TEXT));
  else if (typeof tree === 'boolean' || (typeof tree === 'number' && Number.isFinite(tree)))
    leaves.set(path.join('.'), tree);
  return leaves;
}

/** Parameters by `topic.parameter`. One given as `{value, min, max}`, as a configuration file might, is its value. */
export function parametersIn(status: unknown): Record<string, CameraValue> {
  const leaves = flatten(status);
  const entries = [...leaves].flatMap(([key, value]) => {
    const [, parent = '', leaf] = /^(.+\..+)\.([^.]+)$/.exec(key) ?? [];
    if (leaves.has(`${parent}.value`)) return leaf === 'value' ? [[parent, value] as const] : [];
    return key.includes('.') ? [[key, value] as const] : [];
  });
  return Object.fromEntries(entries);
}

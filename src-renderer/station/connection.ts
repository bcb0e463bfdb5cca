import { pack, unpack } from '@shared/contract/channel';
import type { Channel, ClientMessage, StationEvent, VideoEvent } from '@shared/contract/channel';
import { channelsFor } from '@shared/contract/channels';
import type { Command, CommandName, MotionName, ResultOf, SavedFile } from '@shared/contract/commands';
import type { SettingsPatch } from '@shared/contract/settings';
import { messageOf } from '@shared/errors';
import type { Rows } from '@shared/inspection/rows';
import type { Ping } from '@shared/sonar/ping';
import { liveFeed } from './feed';
import { useConnection, useStation } from './store';
import { dismissWhere, toast } from './toast-store';

const RETRY_MS = 1000;
const RECEIPT_EVERY = 4;
/** Bytes that may wait in the socket ahead of stick positions, which would otherwise arrive late as if they were fresh. */
const MOST_BUFFERED = 2048;
/** A piece of sound has left the socket within this long, unless the network has stalled. */
const SOUND_LEAVES_MS = 30;

let channel: Channel<ClientMessage> | undefined;
let onVideo: (event: VideoEvent, second: boolean) => void = () => {};
let onSonar: (ping: Ping) => void = () => {};
let onRecords: (rows: Partial<Rows>) => void = () => {};
let nextId = 0;
let received = 0;
const waiting = new Map<number, (reply: { result?: unknown; error?: string }) => void>();

export const send = (message: ClientMessage): void => channel?.send(message);
export const listenForVideo = (listener: typeof onVideo): void => void (onVideo = listener);
export const listenForSonar = (listener: typeof onSonar): void => void (onSonar = listener);
export const listenForRecords = (listener: typeof onRecords): void => void (onRecords = listener);

/** Rejects with the station's own words. */
export function request<Name extends CommandName>(
  command: { type: Name } & Command<Name>,
): Promise<ResultOf<Name>> {
  return new Promise((resolve, reject) => {
    if (!channel) return reject(new Error('This window has lost Leadline.'));
    waiting.set(++nextId, ({ result, error }) =>
      error === undefined ? resolve(result as ResultOf<Name>) : reject(new Error(error)),
    );
    send({ type: 'request', id: nextId, command: command as Command });
  });
}

/** Shows a refusal to the user, and resolves with whether the command was carried out. */
export async function dispatch<Name extends CommandName>(
  command: { type: Name } & Command<Name>,
  then?: (result: ResultOf<Name>) => void,
): Promise<boolean> {
  try {
    const result = await request<Name>(command);
    dismissWhere(({ refuses }) => refuses === command.type);
    then?.(result);
    return true;
  } catch (error) {
    toast({ text: messageOf(error), tone: 'caution', refuses: command.type });
    return false;
  }
}

type StillName = Exclude<CommandName, MotionName>;

/** For any command that starts no motion. Those that do go by `steer`. */
export const act: <Name extends StillName>(...order: Parameters<typeof dispatch<Name>>) => Promise<boolean> =
  dispatch;

/** For a button that does nothing else. */
export const sends =
  <Name extends StillName>(...order: Parameters<typeof dispatch<Name>>) =>
  (): void =>
    void act<Name>(...order);

export const updateSettings = (patch: SettingsPatch): Promise<boolean> =>
  act({ type: 'updateSettings', patch });

/** For a choice outside Tune. It is left unsaved beside a technician's unfinished tuning, which saving would keep too. */
export async function editAndSave(edits: Command<'editVehicle'>['edits']): Promise<boolean> {
  const { unsaved } = useStation.getState().vehicle;
  return (await act({ type: 'editVehicle', edits })) && (unsaved || act({ type: 'saveVehicle' }));
}

/** In a browser the page's own query holds the token. */
export const fileUrl = (file: SavedFile): string =>
  `files/${file.split('/').map(encodeURIComponent).join('/')}${location.search}`;

function hear(event: StationEvent): void {
  const { type } = event.type === 'secondVideo' ? event.event : event;
  if ((type === 'telemetry' || type === 'videoFrame') && ++received % RECEIPT_EVERY === 0)
    send({ type: 'received', count: received });
  switch (event.type) {
    case 'state':
      if (event.patch.vehicle) liveFeed.describe(channelsFor(event.patch.vehicle.vehicle));
      useStation.setState(event.patch);
      if (!useConnection.getState().connected) useConnection.setState({ ready: true, connected: true });
      return;
    case 'role':
      return useConnection.setState({ pilot: event.pilot, second: event.second ?? false });
    case 'reply':
      waiting.get(event.id)?.(event);
      return void waiting.delete(event.id);
    case 'notice':
      return toast({ text: event.text });
    case 'records':
      return onRecords(event.rows);
    case 'telemetry':
      return liveFeed.append(event.bytes);
    case 'sonar':
      return onSonar(event);
    case 'secondVideo':
      return onVideo(event.event, true);
    default:
      return onVideo(event, false);
  }
}

function lose(): void {
  channel = undefined;
  for (const answer of waiting.values()) answer({ error: 'This window has lost Leadline.' });
  waiting.clear();
  useConnection.setState({ connected: false });
  useStation.setState({ flight: null });
  setTimeout(connect, RETRY_MS);
}

/** The one place that knows which host this is: a browser has a WebSocket, and the desktop a message port. */
export function connect(): void {
  received = 0;
  if (!location.protocol.startsWith('http')) {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<StationEvent>) => hear(data);
    channel = { send: (message) => port1.postMessage(message) };
    return window.postMessage('connect', '*', [port2]);
  }
  const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/${location.search}`);
  socket.binaryType = 'arraybuffer';
  let sound = { at: 0, length: 0 };
  const post = (message: ClientMessage) => {
    const waiting =
      socket.bufferedAmount - (performance.now() - sound.at < SOUND_LEAVES_MS ? sound.length : 0);
    if (waiting > MOST_BUFFERED && (message.type === 'input' || message.type === 'sound')) return;
    if (message.type === 'sound')
      sound = { at: performance.now(), length: message.bytes.length + socket.bufferedAmount };
    socket.send(pack(message));
  };
  socket.onopen = () => (channel = { send: post });
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) =>
    hear(unpack(typeof data === 'string' ? data : new Uint8Array(data)) as StationEvent);
  socket.onclose = lose;
}

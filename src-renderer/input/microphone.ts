import { create } from 'zustand';
import { messageOf } from '@shared/errors';
import { send } from '../station/connection';
import { useConnection, useStation } from '../station/store';

/** Chromium has it, and TypeScript does not yet know of it. */
declare const MediaStreamTrackProcessor: new (init: { track: MediaStreamTrack; maxBufferSize: number }) => {
  readable: ReadableStream<AudioData>;
};

const PIECE = 0.1;
/** Blocks of 10 ms that may wait while the page is busy. */
const MOST_WAITING = 300;
/** A block that begins this much later than the last one ended has lost some before it. */
const GAP = 0.05;
const RETRY_MS = 2000;
const QUIETEST_DB = -60;

/** `level` runs from 0 to 1. `problem` is there while the chosen microphone cannot be heard. */
export const useMicrophone = create(() => ({
  level: 0,
  muted: false,
  problem: undefined as string | undefined,
}));

const inputs = async () =>
  (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'audioinput');

/** A browser keeps the names back until a microphone has once been allowed, so this may ask. */
export async function listMicrophones(): Promise<MediaDeviceInfo[]> {
  if (!('mediaDevices' in navigator) || typeof MediaStreamTrackProcessor === 'undefined')
    throw new Error('This browser cannot record sound. Use Chrome or Edge, on this computer or over HTTPS.');
  if ((await inputs()).some(({ label }) => label === ''))
    for (const track of (await navigator.mediaDevices.getUserMedia({ audio: true })).getTracks())
      track.stop();
  return inputs();
}

export function explainMicrophone(error: unknown): string {
  const { name } = error as Error;
  if (name === 'NotAllowedError')
    return "The microphone is not allowed. Allow it in the browser, and in the system's privacy settings.";
  return name === 'NotFoundError' ? 'There is no microphone. Plug one in.' : messageOf(error);
}

function sendPiece(blocks: Float32Array[], from: number, to: number): void {
  const samples = new Int16Array(blocks.reduce((count, { length }) => count + length, 0));
  let at = 0;
  let peak = 0;
  for (const block of blocks) {
    for (const value of block) {
      samples[at++] = 32767 * Math.max(-1, Math.min(1, value));
      peak = Math.max(peak, Math.abs(value));
    }
  }
  const { muted } = useMicrophone.getState();
  useMicrophone.setState({ level: muted ? 0 : Math.max(0, 1 - (20 * Math.log10(peak)) / QUIETEST_DB) });
  // What is not sent is silence in the recording.
  if (!muted) send({ type: 'sound', bytes: new Uint8Array(samples.buffer), from, to });
}

/** Until the track ends. Its clock is the count of its samples, which the station ties to its own. */
async function relay(track: MediaStreamTrack): Promise<void> {
  const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: MOST_WAITING }).readable.getReader();
  let blocks = [] as Float32Array[];
  let from = 0;
  let to = 0;
  let expected = NaN;
  for (let data; (data = (await reader.read()).value); data.close()) {
    const seconds = data.numberOfFrames / data.sampleRate;
    const gap = data.timestamp / 1e6 - expected;
    expected = data.timestamp / 1e6 + seconds;
    if (gap > GAP) {
      blocks = [];
      from = to + gap;
      to = to + gap;
    }
    blocks.push(new Float32Array(data.numberOfFrames));
    data.copyTo(blocks.at(-1)!, { planeIndex: 0, format: 'f32-planar' });
    to += seconds;
    if (to - from < PIECE - 1e-6) continue;
    sendPiece(blocks, from, to);
    blocks = [];
    from = to;
  }
}

/** By its name, since a browser gives each address its own ids. It keeps trying until `signal` ends it. */
async function listenTo(name: string, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    let problem = `The microphone "${name}" is not plugged in. The picture is still recorded. Plug it in, or choose another under Camera, Capture.`;
    try {
      const device = (await listMicrophones()).find(({ label }) => label === name);
      const audio = { deviceId: { exact: device?.deviceId }, channelCount: 1, echoCancellation: false };
      const [track] = device ? (await navigator.mediaDevices.getUserMedia({ audio })).getAudioTracks() : [];
      if (track) {
        const stop = () => track.stop();
        signal.addEventListener('abort', stop);
        if (signal.aborted) return stop();
        useMicrophone.setState({ problem: undefined });
        await relay(track).finally(() => (stop(), signal.removeEventListener('abort', stop)));
      }
    } catch (error) {
      problem = `${explainMicrophone(error)} The picture is still recorded.`;
    }
    if (signal.aborted) return;
    useMicrophone.setState({ level: 0, problem });
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
  }
}

/** Only the pilot's own window listens, and only to a microphone that has been chosen. */
export function followMicrophone(): void {
  let present = { name: '', listening: new AbortController() };
  const update = () => {
    const { ready, pilot } = useConnection.getState();
    const name = ready && pilot ? useStation.getState().settings.recording.microphone : '';
    if (name === present.name) return;
    present.listening.abort();
    present = { name, listening: new AbortController() };
    useMicrophone.setState({ level: 0, problem: undefined });
    if (name) void listenTo(name, present.listening.signal);
  };
  for (const store of [useConnection, useStation]) store.subscribe(update);
}

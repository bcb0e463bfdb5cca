import { create } from 'zustand';
import { act, listenForVideo, type VideoEvent } from '../station/connection';
import type { FromPainter, ToPainter } from './messages';

// The picture is decoded and drawn in a worker, since only this thread can read the gamepad. Whether it is live is
// judged here, so that a worker which hangs leaves a picture marked as frozen.

const FROZEN_MS = 500;
/** Frames that may wait for the worker. */
const MOST_AHEAD = 30;

/** `frozen` is also true before the first frame. */
export const usePlayer = create(() => ({
  frozen: true,
  width: 0,
  height: 0,
  dropped: 0,
  problem: undefined as string | undefined,
}));

const painter = new Worker('painter.js', { type: 'module' });
const tell = (message: ToPainter, ...transfer: Transferable[]) => painter.postMessage(message, transfer);
const copies: ((picture: ImageBitmap | undefined) => void)[] = [];
const frames = { sent: 0, heard: 0, skipped: 0 };
let freezing: number | undefined;

function pass(event: VideoEvent): void {
  if (event.type === 'videoConfig') return tell(event);
  // Frames after a dropped one would decode as a smear.
  if (frames.sent - frames.heard > MOST_AHEAD || (frames.skipped > 0 && !event.key))
    return void frames.skipped++;
  tell({ ...event, skipped: event.skipped + frames.skipped }, event.bytes.buffer);
  frames.sent++;
  frames.skipped = 0;
}

function hear(message: FromPainter): void {
  if (message.type === 'copy') return copies.shift()?.(message.picture);
  if (message.type === 'problem') {
    usePlayer.setState({ problem: message.text });
    return void (message.convert && act({ type: 'transcodeVideo' }));
  }
  const { heard, dropped, drawn } = message;
  const shown = usePlayer.getState();
  frames.heard = heard;
  if (dropped !== shown.dropped) usePlayer.setState({ dropped });
  if (!drawn) return;
  const { ageMs, ...size } = drawn;
  if (shown.frozen || size.width !== shown.width || size.height !== shown.height)
    usePlayer.setState({ frozen: false, ...size, problem: undefined });
  clearTimeout(freezing);
  freezing = window.setTimeout(freeze, FROZEN_MS - ageMs);
}

function freeze(): void {
  usePlayer.setState({ frozen: true });
  // A marker does not wait for a hung worker. Each stays in line, so that later copies still match their askers.
  for (const answer of copies) answer(undefined);
}

listenForVideo(pass);
painter.onmessage = ({ data }: MessageEvent<FromPainter>) => hear(data);

export function attachCanvas(element: HTMLCanvasElement | null): void {
  const canvas = element?.transferControlToOffscreen();
  if (canvas) tell({ type: 'canvas', canvas }, canvas);
}

/** Nothing when the picture is frozen: it would be taken for the present one. */
export function copyPicture(): Promise<ImageBitmap | undefined> {
  return new Promise((resolve) => {
    if (usePlayer.getState().frozen) return resolve(undefined);
    copies.push(resolve);
    tell({ type: 'copy' });
  });
}

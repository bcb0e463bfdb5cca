import { create } from 'zustand';
import type { VideoEvent } from '@shared/contract/channel';
import { giving, type Rpc } from '@shared/rpc';
import { FramePace } from '@shared/video/frame-pace';
import { act, listenForVideo } from '../station/connection';
import { useStation } from '../station/store';
import { warn } from '../station/toast-store';
import { useView } from '../station/view';
import { connectWorker } from '../station/worker';
import type { Copy, PainterReport, Restoring } from './messages';
import type { PainterCalls } from './painter-worker';

// The picture is decoded and drawn in a worker, since only this thread can read the gamepad. Whether it is live is
// judged here, so that a worker which hangs leaves a picture marked as frozen.

const FROZEN = 0.5;
/** Frames that may wait for the worker. */
const MOST_AHEAD = 30;
const MEASURE_MS = 500;

/** One camera's picture. */
export class Player {
  /** `frozen` is also true before the first frame. */
  readonly useState = create(() => ({
    frozen: true,
    width: 0,
    height: 0,
    dropped: 0,
    problem: undefined as string | undefined,
  }));
  private started: Rpc<PainterCalls> | undefined;
  private readonly frames = { sent: 0, heard: 0, skipped: 0 };
  private pace = new FramePace();
  private freezing: number | undefined;
  private restoring: Restoring | undefined;

  constructor(readonly second: boolean) {}

  readonly attach = (element: HTMLCanvasElement): (() => void) => {
    const canvas = element.transferControlToOffscreen();
    void this.painter.onCanvas.asEvent(giving(canvas, canvas));
    const measure = () => {
      const width = devicePixelRatio * element.clientWidth;
      const height = devicePixelRatio * element.clientHeight;
      void this.painter.onRoom.asEvent({
        width,
        height,
        cropped: getComputedStyle(element).objectFit === 'cover',
      });
    };
    // Its fit follows its size and the picture's shape, a moment later.
    const timer = setInterval(measure, MEASURE_MS);
    return () => clearInterval(timer);
  };

  pass(event: VideoEvent): void {
    const { frames } = this;
    if (event.type === 'videoConfig') {
      this.pace = new FramePace();
      return void this.painter.onVideo.asEvent(event);
    }
    this.pace.add(performance.now() / 1000);
    // Frames after a dropped one would decode as a smear.
    if (frames.sent - frames.heard > MOST_AHEAD || (frames.skipped > 0 && !event.key))
      return void frames.skipped++;
    void this.painter.onVideo.asEvent(
      giving({ ...event, skipped: event.skipped + frames.skipped }, event.bytes.buffer),
    );
    frames.sent++;
    frames.skipped = 0;
  }

  restore(restoring: Restoring | undefined): void {
    if (JSON.stringify(restoring) !== JSON.stringify(this.restoring))
      void this.painter.onRestore.asEvent(restoring);
    this.restoring = restoring;
  }

  /** Nothing when the picture is frozen: it would be taken for the present one. */
  async copy(restored: boolean): Promise<Copy | undefined> {
    return this.useState.getState().frozen ? undefined : this.painter.copy(restored).catch(() => undefined);
  }

  private get painter(): Rpc<PainterCalls> {
    return (this.started ??= connectWorker<PainterCalls>(new Worker('painter.js', { type: 'module' }), {
      onReport: (report: PainterReport) => this.hear(report),
    }));
  }

  private hear(message: PainterReport): void {
    const { useState: store, second } = this;
    if (message.type === 'cannotRestore') {
      useView.setState({ restored: false });
      return void warn("This camera's picture is in a form whose colour cannot be restored.");
    }
    if (message.type === 'problem') {
      store.setState({ problem: message.text });
      return void (message.convert && act({ type: 'transcodeVideo', second }));
    }
    const { heard, dropped, drawn } = message;
    const shown = store.getState();
    this.frames.heard = heard;
    if (dropped !== shown.dropped) store.setState({ dropped });
    if (!drawn) return;
    const { ageMs, ...size } = drawn;
    if (shown.frozen || size.width !== shown.width || size.height !== shown.height)
      store.setState({ frozen: false, ...size, problem: undefined });
    clearTimeout(this.freezing);
    this.freezing = window.setTimeout(() => this.freeze(), 1000 * this.pace.patience(FROZEN) - ageMs);
  }

  private freeze(): void {
    this.useState.setState({ frozen: true });
    // A marker does not wait for a hung worker.
    void this.painter.$rejectPendingCalls();
  }
}

export const PLAYERS = { main: new Player(false), second: new Player(true) };
export const usePlayer = PLAYERS.main.useState;

/** The one whose picture is large. */
export const largePlayer = (): Player =>
  useView.getState().swapped && useStation.getState().secondVideo.phase !== 'off'
    ? PLAYERS.second
    : PLAYERS.main;

function restoreLargePicture(): void {
  const { restored, split } = useView.getState();
  const { settings } = useStation.getState();
  if (!settings) return;
  for (const player of Object.values(PLAYERS))
    player.restore(
      restored && player === largePlayer() ? { strength: settings.restore.strength, split } : undefined,
    );
}

listenForVideo((event, second) => PLAYERS[second ? 'second' : 'main'].pass(event));
for (const store of [useView, useStation]) store.subscribe(restoreLargePicture);

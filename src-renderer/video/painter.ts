import type { VideoEvent } from '@shared/contract/channel';
import { Brush } from './brush';
import { canRestore, FrameRestorer } from './frame-restorer';
import type { Copy, PainterReport, Restoring, Room } from './messages';
import { renewedConfig, type StreamConfig } from './renewed-config';

const REPORT_MS = 100;
/** Frames waiting for the decoder. With more, it is quicker to skip to the next keyframe. */
const MAX_QUEUE = 20;
/** While a newer frame waits for the decoder, frames are decoded but drawn only this often. */
const CATCH_UP_DRAW_MS = 120;
/** One failure is a damaged frame. This many with no picture between them is a stream that needs converting. */
const MOST_FAILURES = 4;

/** Decodes the relayed stream, and draws each frame the moment that it is ready. */
export class Painter {
  private canvas: OffscreenCanvas | undefined;
  private brush: Brush | undefined;
  /** Of the frames, and of the canvas on the screen. */
  private size = { width: 0, height: 0 };
  private room: Room | undefined;
  private next: VideoFrame | undefined;
  private drawing = false;
  private restoring: (Restoring & { restorer: FrameRestorer }) | undefined;
  /** The last frame as it was decoded, while the canvas shows it restored or smaller. */
  private original: VideoFrame | undefined;
  private decoder: VideoDecoder | undefined;
  private config: StreamConfig | undefined;
  private drawnAt = -Infinity;
  private reportedAt = -Infinity;
  private owedReport: number | undefined;
  private heard = 0;
  private dropped = 0;
  private failures = 0;

  constructor(private readonly tell: (message: PainterReport) => void) {}

  useCanvas(canvas: OffscreenCanvas): void {
    this.canvas = canvas;
    this.brush = this.room = undefined;
  }

  fit(room: Room): void {
    this.room = room;
  }

  hear(event: VideoEvent): void {
    if (event.type === 'videoConfig')
      return void this.configure({ codec: event.codec, description: event.bytes, optimizeForLatency: true });
    if (this.queued > MAX_QUEUE) this.discard(this.queued);
    this.heard++;
    this.dropped += event.skipped;
    // The page stops sending until it hears of these, drawn or not. While frames are drawn, `draw` reports first.
    this.owedReport ??= setTimeout(() => this.report(), 2 * REPORT_MS);
    try {
      const renewed = event.key && this.config && renewedConfig(this.config, event.bytes);
      if (renewed) {
        this.config = renewed;
        this.decoder?.configure(renewed);
      }
      if (!this.decoder && event.key && this.config) {
        this.decoder = new VideoDecoder({ output: (frame) => this.offer(frame), error: () => this.fail() });
        this.decoder.configure(this.config);
      }
      this.decoder?.decode(
        new EncodedVideoChunk({
          type: event.key ? 'key' : 'delta',
          timestamp: 40_000 * this.heard,
          data: event.bytes,
        }),
      );
    } catch {
      this.fail();
    }
  }

  restore(restoring: Restoring | undefined): void {
    this.restoring = restoring && { ...restoring, restorer: this.restoring?.restorer ?? new FrameRestorer() };
  }

  async copy(wanted: boolean): Promise<Copy | undefined> {
    const original = this.original?.clone();
    const { canvas, restoring } = this;
    const restored =
      original && wanted && restoring
        ? await new FrameRestorer().restore(original, { ...restoring, split: false })
        : undefined;
    const source = restored ?? original ?? canvas;
    const picture = source && (await createImageBitmap(source).catch(() => undefined));
    for (const frame of [original, restored]) frame?.close();
    return picture && { picture, restored: restored !== undefined };
  }

  private get queued(): number {
    return this.decoder?.decodeQueueSize ?? 0;
  }

  private async configure(config: StreamConfig): Promise<void> {
    this.discard(0);
    if (typeof VideoDecoder === 'undefined') {
      return this.tell({
        type: 'problem',
        text: 'This browser cannot show the video. Use Chrome or Edge, on this computer or over HTTPS.',
        convert: false,
      });
    }
    this.config = config;
    const { supported } = await VideoDecoder.isConfigSupported(config).catch(() => ({ supported: false }));
    if (supported || this.config !== config) return;
    this.config = undefined;
    this.tell({
      type: 'problem',
      text: `This window cannot decode ${config.codec}. Leadline is converting the stream.`,
      convert: true,
    });
  }

  private fail(): void {
    this.discard(1);
    if (++this.failures === MOST_FAILURES) this.tell({ type: 'problem', convert: true });
  }

  private discard(lost: number): void {
    if (this.decoder?.state === 'configured') this.decoder.close();
    this.decoder = undefined;
    this.dropped += lost;
  }

  /** Only the newest frame waits for the canvas. */
  private offer(frame: VideoFrame): void {
    if (this.next) this.dropped++;
    this.next?.close();
    this.next = frame;
    if (!this.drawing) void this.drawWaiting();
  }

  private async drawWaiting(): Promise<void> {
    this.drawing = true;
    for (let frame; (frame = this.next); frame.close()) {
      this.next = undefined;
      await this.draw(frame).catch(() => this.dropped++);
    }
    this.drawing = false;
  }

  private async draw(frame: VideoFrame): Promise<void> {
    const { canvas } = this;
    const { displayWidth: width, displayHeight: height } = frame;
    if (!canvas) return;
    if (this.queued > 0 && performance.now() - this.drawnAt < CATCH_UP_DRAW_MS) return void this.dropped++;
    if (!this.brush || this.size.width !== width || this.size.height !== height)
      this.brush = new Brush(canvas.getContext('2d', { alpha: false })!);
    this.size = { width, height };
    await this.paint(frame, this.brush);
    this.drawnAt = performance.now();
    this.failures = 0;
    if (this.drawnAt - this.reportedAt >= REPORT_MS) this.report();
  }

  private async paint(frame: VideoFrame, brush: Brush): Promise<void> {
    if (this.restoring && !canRestore(frame)) {
      this.restoring = undefined;
      this.tell({ type: 'cannotRestore' });
    }
    const restored = this.restoring && (await this.restoring.restorer.restore(frame, this.restoring));
    const { room, size, canvas } = this;
    const scale =
      room && (room.cropped ? Math.max : Math.min)(room.width / size.width, room.height / size.height);
    await brush
      .paint(restored ?? frame, scale !== undefined && scale <= 0.5)
      .finally(() => restored?.close());
    this.original?.close();
    this.original = restored || canvas?.width !== size.width ? frame.clone() : undefined;
  }

  private report(): void {
    const { size, heard, dropped } = this;
    const ageMs = performance.now() - this.drawnAt;
    const drawn = this.drawnAt > this.reportedAt ? { ...size, ageMs } : undefined;
    clearTimeout(this.owedReport);
    this.reportedAt = performance.now();
    this.owedReport = undefined;
    this.tell({ type: 'progress', heard, dropped, drawn });
  }
}

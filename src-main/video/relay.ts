import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { VideoState } from '@shared/contract/state';
import { messageOf } from '@shared/errors';
import { monotonic } from '../system/clock';
import { FfmpegRun, type Ffmpeg } from './ffmpeg';
import { codecName, FlvParser, type VideoTag } from './flv';
import { PictureJoiner } from './picture-joiner';
import { RtspProxy } from './rtsp-proxy';
import { captureArguments, explainFailure, parseStreamUrl, rtspArguments, type VideoSource } from './source';

const RETRY_MS = 300;
const SETUP_RETRY_MS = 2000;
/** ffmpeg takes 4 s to notice a stall by itself. */
const STALL = 2;
/** Long enough for a camera with a keyframe only every ten seconds. */
const FIRST_FRAME = 15;
const WATCH_MS = 500;

interface RelayEvents {
  state: [VideoState];
  /** A stream begins. Frames follow, from a keyframe. */
  config: [tag: VideoTag, codec: string];
  frame: [VideoTag];
  /** The stream has ended, for now. */
  gap: [];
}

/** Turns one video source into frames, through ffmpeg, and retries without end. */
export class Relay extends EventEmitter<RelayEvents> {
  private state: VideoState = { phase: 'connecting' };
  private transcode = false;
  private avoidProxy = false;
  private run: FfmpegRun | undefined;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly source: VideoSource,
    private readonly findFfmpeg: () => Promise<Ffmpeg>,
  ) {
    super();
    this.running = this.keepTrying();
  }

  /** The window cannot decode what the camera sends. */
  startTranscoding(): void {
    if (this.transcode) return;
    this.transcode = true;
    void this.run?.kill();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.run?.kill();
    await this.running;
  }

  private async keepTrying(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const outcome = await this.attempt().then(
        (problem) => ({ problem, pause: RETRY_MS }),
        (error: unknown) => ({ problem: messageOf(error), pause: SETUP_RETRY_MS }),
      );
      if (signal.aborted) return;
      this.publish({ phase: outcome.problem ? 'failed' : 'connecting', problem: outcome.problem });
      if (outcome.problem) await sleep(outcome.pause, undefined, { signal }).catch(() => {});
    }
  }

  /** One run of ffmpeg. Returns why it ended, or nothing when it is to be tried another way at once. */
  private async attempt(): Promise<string | undefined> {
    const { source, transcode } = this;
    const url = source.kind === 'rtsp' ? parseStreamUrl(source.url) : undefined;
    const ffmpeg = await this.findFfmpeg();
    const proxy =
      source.kind === 'rtsp' && source.quickPath && !this.avoidProxy && url?.protocol === 'rtsp:'
        ? new RtspProxy(url)
        : undefined;
    try {
      const args =
        source.kind === 'rtsp'
          ? rtspArguments(ffmpeg, (await proxy?.open()) ?? url!.href, transcode)
          : captureArguments(source.device);
      if (this.stopping.signal.aborted) return undefined;
      const run = (this.run = new FfmpegRun(ffmpeg, args));
      if (proxy) proxy.onMisled = () => void run.kill();
      const frames = await this.pump(run, proxy);

      if (/not compatible with flv|codec not currently supported in container/i.test(run.log))
        this.transcode = true;
      if (this.transcode !== transcode) return undefined;
      // A camera may dislike being addressed through the proxy. It gets it back after a direct try has failed too.
      this.avoidProxy = proxy ? proxy.closer.misled || (frames === 0 && !proxy.failure) : frames > 0;
      if (proxy?.closer.misled) return undefined;
      return frames > 0
        ? 'The video stopped. Leadline is reconnecting.'
        : explainFailure(source, proxy?.failure ?? run.log);
    } finally {
      proxy?.close();
    }
  }

  /** Returns how many frames came before ffmpeg ended or stalled. */
  private async pump(run: FfmpegRun, proxy: RtspProxy | undefined): Promise<number> {
    const [parser, joiner] = [new FlvParser(), new PictureJoiner()];
    let [frames, deadline] = [0, monotonic() + FIRST_FRAME];
    let meter = { since: monotonic(), frames: 0, bytes: 0 };
    const hear = (tag: VideoTag) => {
      if (tag.kind === 'config') return this.emit('config', tag, codecName(tag));
      if (frames++ === 0) {
        meter = { since: monotonic(), frames: 0, bytes: 0 };
        this.publish({ phase: 'live', transcoding: this.transcode });
      }
      meter.frames++;
      meter.bytes += tag.data.length;
      deadline = monotonic() + STALL;
      return this.emit('frame', tag);
    };
    run.child.stdout.on('data', (chunk: Buffer) => {
      try {
        for (const tag of parser.push(chunk)) joiner.push(tag).forEach(hear);
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        run.log += 'not compatible with flv';
        void run.kill();
      }
    });
    const watch = setInterval(() => {
      const elapsed = monotonic() - meter.since;
      if (monotonic() > deadline) void run.kill();
      if (frames === 0 || elapsed < 2) return;
      this.publish({
        ...this.state,
        quick: proxy?.closer.state === 'quick',
        frameRate: meter.frames / elapsed,
        bitRate: (8 * meter.bytes) / elapsed,
      });
      meter = { since: monotonic(), frames: 0, bytes: 0 };
    }, WATCH_MS);
    await run.ended;
    clearInterval(watch);
    if (frames > 0) this.emit('gap');
    return frames;
  }

  private publish(state: VideoState): void {
    this.emit('state', (this.state = state));
  }
}

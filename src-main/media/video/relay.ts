import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { VideoState } from '@shared/contract/state';
import { messageOf } from '@shared/errors';
import { FramePace } from '@shared/video/frame-pace';
import { parseStreamAddress, type StreamAddress, type VideoSource } from '@shared/video/stream-address';
import { monotonic } from '../../system/clock';
import { FfmpegRun, type Ffmpeg } from '../../system/ffmpeg';
import { betweenLaunches } from '../../system/launch-gate';
import { CameraSound, type SoundListener } from './camera-sound';
import { captureFailure, streamFailure } from './failure';
import { codecName, FlvParser, type VideoTag } from './flv';
import { PictureJoiner } from './picture-joiner';
import { RtpReceiver } from './rtp-receiver';
import { RtspProxy } from './rtsp-proxy';
import { withSignpost } from './signpost';
import { captureArguments, httpArguments, rtspArguments } from './source';

const RETRY_MS = 300;
const SETUP_RETRY_MS = 2000;
const STALL = 2;
/** Long enough for a camera that answers only at a keyframe ten seconds away, and sends from the one after. */
const FIRST_FRAME = 25;
const WATCH_MS = 500;
const STOPPED = 'The video stopped. Leadline is reconnecting.';
const CANNOT_COPY =
  /not compatible with flv|not supported in the official FLV|codec not currently supported in container/i;
const UNSTAMPED = /missing PTS/i;
const OLD_CODEC = /codec '?(mjpeg|mpeg[124]|h263)/i;
const REFUSES_TRANSPORT = /\b461\b|nonmatching transport/i;

interface RelayEvents {
  state: [VideoState];
  /** A stream begins. Frames follow, from a keyframe. */
  config: [tag: VideoTag, codec: string];
  frame: [VideoTag];
  sound: Parameters<SoundListener>;
}

/** Turns one video source into frames, through ffmpeg, and retries without end. */
export class Relay extends EventEmitter<RelayEvents> {
  private state: VideoState = { phase: 'connecting' };
  /** What this camera has been found to need. */
  private readonly way = { transcode: false, stamp: false, oldColours: false, udp: false, direct: false };
  private run: FfmpegRun | undefined;
  private soundAt = -Infinity;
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
    if (this.way.transcode) return;
    this.way.transcode = true;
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
      // While it is tried another way, the last cause still stands.
      if (outcome.problem ?? this.state.phase !== 'failed')
        this.publish({ phase: outcome.problem ? 'failed' : 'connecting', problem: outcome.problem });
      if (outcome.problem) await sleep(outcome.pause, undefined, { signal }).catch(() => {});
    }
  }

  /** One run of ffmpeg. Returns why it ended, or nothing when it is to be tried another way at once. */
  private async attempt(): Promise<string | undefined> {
    const { source } = this;
    const address = source.kind === 'stream' ? parseStreamAddress(source.url, source) : undefined;
    const ffmpeg = await this.findFfmpeg();
    if (source.kind === 'capture')
      return (await this.play(ffmpeg, captureArguments(source.device))).frames > 0
        ? STOPPED
        : captureFailure(source.device);
    if (address!.scheme.startsWith('rtsp')) return this.playRtsp(ffmpeg, address!, source.quickPath);
    if (address!.scheme === 'udp') return this.playRtp(ffmpeg, address!, source.quickPath);
    this.way.transcode = true;
    const { frames, log } = await withSignpost(address!.href, (url) =>
      this.play(ffmpeg, httpArguments(ffmpeg, url)),
    );
    return frames > 0 ? STOPPED : streamFailure(address!, log);
  }

  private async playRtp(
    ffmpeg: Ffmpeg,
    address: StreamAddress,
    quickPath: boolean,
  ): Promise<string | undefined> {
    const receiver = new RtpReceiver(address);
    receiver.onQuiet = () => void this.run?.kill();
    try {
      const problem = await this.playRtsp(ffmpeg, parseStreamAddress(await receiver.open()), quickPath);
      return problem === undefined || problem === STOPPED ? problem : receiver.failure;
    } finally {
      receiver.close();
    }
  }

  private async playRtsp(
    ffmpeg: Ffmpeg,
    address: StreamAddress,
    quickPath: boolean,
  ): Promise<string | undefined> {
    const { way } = this;
    const { transcode, stamp, udp } = way;
    const proxy =
      quickPath && !way.direct && !udp && address.scheme === 'rtsp' ? new RtspProxy(address) : undefined;
    let sound: CameraSound | undefined;
    const hearSound = () => {
      if (proxy && !proxy.offersSound) return;
      sound = new CameraSound(ffmpeg, { url: address.href, udp }, (...piece) => {
        this.soundAt = monotonic();
        this.emit('sound', ...piece);
      });
    };
    try {
      if (proxy) proxy.onMisled = () => void this.run?.kill();
      const { frames, log } = await withSignpost((await proxy?.open()) ?? address.href, (url) =>
        this.play(ffmpeg, rtspArguments(ffmpeg, url, way), proxy, hearSound),
      );

      way.stamp ||= UNSTAMPED.test(log) && !ffmpeg.outdated;
      way.transcode ||= CANNOT_COPY.test(log) || (UNSTAMPED.test(log) && way.stamp === stamp);
      way.oldColours ||= OLD_CODEC.test(log);
      // TCP is tried again after any failure of UDP, in case it is another camera now.
      way.udp = udp ? frames > 0 : REFUSES_TRANSPORT.test(log);
      if (way.transcode !== transcode || way.stamp !== stamp || (way.udp && !udp)) return undefined;
      // A camera may dislike being addressed through the proxy. It gets it back after a direct try has failed too.
      way.direct = proxy ? proxy.closer.misled || (frames === 0 && !proxy.failure) : frames > 0;
      if (proxy?.closer.misled) return undefined;
      return frames > 0 ? STOPPED : streamFailure(address, log, proxy);
    } finally {
      proxy?.close();
      await sound?.stop();
    }
  }

  /** Returns how many frames came before ffmpeg ended or stalled, and what it said. */
  private async play(ffmpeg: Ffmpeg, args: string[], proxy?: RtspProxy, onLive?: () => void) {
    await betweenLaunches();
    if (this.stopping.signal.aborted) return { frames: 0, log: '' };
    const run = (this.run = new FfmpegRun(ffmpeg, args));
    const parser = new FlvParser();
    const joiner = new PictureJoiner();
    const pace = new FramePace();
    let frames = 0;
    let deadline = monotonic() + FIRST_FRAME;
    let meter = { since: monotonic(), frames: 0, bytes: 0 };
    const hear = (tag: VideoTag) => {
      if (tag.kind === 'config') return this.emit('config', tag, codecName(tag));
      const now = monotonic();
      if (frames++ === 0) {
        meter = { since: now, frames: 0, bytes: 0 };
        this.publish({ phase: 'live', transcoding: this.way.transcode });
        onLive?.();
      }
      meter.frames++;
      meter.bytes += tag.data.length;
      pace.add(now);
      deadline = now + pace.patience(STALL);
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
      const now = monotonic();
      const elapsed = now - meter.since;
      if (now > deadline) void run.kill();
      if (frames === 0 || elapsed < 2) return;
      this.publish({
        ...this.state,
        quick: proxy?.closer.state === 'quick',
        sound: now - this.soundAt < STALL,
        frameRate: meter.frames / elapsed,
        bitRate: (8 * meter.bytes) / elapsed,
      });
      meter = { since: now, frames: 0, bytes: 0 };
    }, WATCH_MS);
    await run.ended;
    clearInterval(watch);
    return { frames, log: run.log };
  }

  private publish(state: VideoState): void {
    this.emit('state', (this.state = state));
  }
}

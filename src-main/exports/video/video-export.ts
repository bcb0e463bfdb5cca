import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import type { Dive } from '@shared/contract/dive';
import { LOGO_PREFIX, type OverlayLayout } from '@shared/display/overlay-layout';
import type { UnitSystem } from '@shared/display/units';
import { UserError } from '@shared/errors';
import { sum } from '@shared/maths/scalar';
import type { PaletteName } from '@shared/sonar/palettes';
import { RESTORED_NOTE } from '@shared/vision/restore';
import type { DiveReader } from '../../log/reader';
import { openSonarLog } from '../../log/sonar-log';
import { DISK_RESERVE_BYTES } from '../../media/files/media-folder';
import { FfmpegRun, type Ffmpeg } from '../../system/ffmpeg';
import { freeBytes } from '../../system/files';
import type { Work } from '../../system/work';
import { WORK_PREFIX } from '../../system/work-prefix';
import { metadataOf } from './chapters';
import * as steps from './ffmpeg-steps';
import { missingLetters, overlayScript, type Dressing } from './overlay-script';
import { choosePieces, type Choice, type Piece } from './pieces';
import { restoring } from './restore-stream';
import { insetFrames, insetIn, type InsetCaption } from './sonar-inset';

/** The share of the work that encoding is. The rest is joining. */
const ENCODING = 0.95;
const DISK_CHECK_MS = 500;
const DISK_FULL = 'The disk is too full for this video. Nothing has been kept.';

export interface VideoOrder extends Choice {
  output: string;
  ffmpeg: Ffmpeg;
  units: UnitSystem;
  position: Dressing['position'];
  layout: OverlayLayout;
  logo: string;
  levels: Dressing['levels'];
  /** The strength of colour restoration, if it is wanted. */
  restore?: number;
  /** The colours of the sonar's inset, if it is wanted. */
  sonar?: PaletteName;
  /** A dive may be going on, so the disk is left with room for its log. */
  keepsReserve?: boolean;
}

/** Encodes each recorded stretch by itself, since they may differ in size and rate, and then joins them. */
class VideoExport {
  private readonly runs = new Set<FfmpegRun>();
  private picture = { width: 0, height: 0 };
  private readonly frameRate: number;
  private readonly unknownLetters = new Set<string>();
  private stoppedBy: string | undefined;

  /** ffmpeg runs in `folder`, so that the names inside its filters can be plain ones that need no escaping. */
  constructor(
    private readonly order: VideoOrder,
    private readonly pieces: Piece[],
    private readonly folder: string,
  ) {
    this.frameRate = pieces[0]!.frameRate;
  }

  stop(why: string): void {
    this.stoppedBy ??= why;
    for (const run of this.runs) void run.kill();
  }

  /** Returns what the user should know of the result. */
  async make(
    reader: DiveReader,
    pings: DiveReader | undefined,
    dive: Dive,
    progress: (share: number) => void,
  ): Promise<string[]> {
    const { order, pieces, folder } = this;
    const { layout, units, position, restore, levels } = order;
    const dressing: Dressing = {
      layout,
      units,
      position,
      levels,
      restored: restore !== undefined,
      logoAspect: await this.placeLogo(),
    };
    for (const piece of pieces) await this.makeRoomFor(piece);
    const total = sum(pieces.map(({ seconds }) => seconds));
    let done = 0;
    for (const [i, piece] of pieces.entries()) {
      const captions = pings && (await this.drawSonar(pings, piece));
      const { script, logo } = overlayScript(reader, dive, piece, this.picture, dressing, captions);
      await writeFile(join(folder, 'overlay.ass'), script);
      await this.encode(piece, i, logo, (seconds) => progress((ENCODING * (done + seconds)) / total));
      done += piece.seconds;
    }
    const tags = { title: dive.title, comment: dressing.restored ? RESTORED_NOTE : '' };
    await writeFile(join(folder, 'chapters.txt'), metadataOf(tags, dive, pieces));
    for (const [list, extension] of [
      ['pictures', 'mp4'],
      ['sounds', 'wav'],
    ])
      await writeFile(
        join(folder, `${list}.txt`),
        pieces.map(({ seconds }, i) => `file ${i}.${extension}\nduration ${seconds}\n`).join(''),
      );
    const joining = this.start(steps.joinInto(order.output));
    await this.finish(joining, (seconds) => progress(ENCODING + ((1 - ENCODING) * seconds) / total));
    const letters = [...this.unknownLetters].slice(0, 12).join(' ');
    return letters
      ? [
          `No font on this computer has ${letters}, so the overlay shows a box in its place. Install a font for that writing, and export again.`,
        ]
      : [];
  }

  /** The export has the largest size of any picture. A camera can change its size at any keyframe. */
  private async makeRoomFor(piece: Piece): Promise<void> {
    const run = this.start(steps.listKeyframes(piece));
    const fit = (width: number, height: number) => {
      if (width * height > this.picture.width * this.picture.height)
        this.picture = { width: width & ~1, height: height & ~1 };
    };
    createInterface(run.child.stderr).on('line', (line) => {
      const [, width, height] = /showinfo.* s:(\d+)x(\d+) /.exec(line) ?? [];
      fit(Number(width), Number(height));
    });
    await run.ended;
    fit(piece.width, piece.height);
  }

  /** Makes the inset for one stretch as a small video of its own. */
  private async drawSonar(pings: DiveReader, piece: Piece): Promise<InsetCaption[]> {
    const inset = insetIn(this.picture);
    const captions = [] as InsetCaption[];
    const { sonar, units } = this.order;
    const run = this.start(steps.encodeInset(inset));
    // Whichever end breaks it says why.
    pipeline(insetFrames(pings, piece, inset, { palette: sonar!, units }, captions), run.child.stdin).catch(
      () => {},
    );
    await this.finish(run);
    return captions;
  }

  /** Returns its width over its height, if there is one to show. */
  private async placeLogo(): Promise<number | undefined> {
    const { logo, layout } = this.order;
    if (!logo || !layout.logo) return undefined;
    const png = Buffer.from(logo.slice(LOGO_PREFIX.length), 'base64');
    await writeFile(join(this.folder, 'logo.png'), png);
    const trial = this.start(steps.TRY_LOGO);
    if (!(await trial.ended) || png.length < 24)
      throw new UserError(
        this.stoppedBy ??
          "The overlay's logo is not a picture that can be read. Choose it again, under Camera, Overlay.",
      );
    return png.readUInt32BE(16) / png.readUInt32BE(20);
  }

  private async encode(
    piece: Piece,
    number: number,
    logo: steps.Layers['logo'],
    progress: (seconds: number) => void,
  ): Promise<void> {
    const { frameRate, order } = this;
    const shape = { ...this.picture, frameRate };
    const { restore, sonar } = order;
    const layers = { logo, sonar: Boolean(sonar), piped: restore !== undefined };
    const encoder = this.start(steps.encodePicture(piece, number, shape, layers));
    encoder.child.stderr.on('data', () =>
      missingLetters(encoder.log).forEach((letter) => this.unknownLetters.add(letter)),
    );
    const decoder = layers.piped ? this.start(steps.decodePicture(piece, shape)) : undefined;
    // Whichever end breaks it says why.
    if (decoder)
      pipeline(decoder.child.stdout, restoring(this.picture, frameRate, restore!), encoder.child.stdin).catch(
        () => {},
      );
    await this.finish(encoder, progress);
    if (decoder) await this.finish(decoder);
    await this.finish(this.start(steps.encodeSound(piece, number)));
  }

  /** At the lowest priority, so that it has only what flight and the live picture leave. */
  private start(args: string[]): FfmpegRun {
    const run = new FfmpegRun(this.order.ffmpeg, args, this.folder);
    this.runs.add(run);
    void run.ended.then(() => this.runs.delete(run));
    if (this.stoppedBy) void run.kill();
    try {
      if (run.child.pid) setPriority(run.child.pid, constants.priority.PRIORITY_LOW);
    } catch {
      // It has ended already.
    }
    return run;
  }

  private async finish(run: FfmpegRun, progress?: (seconds: number) => void): Promise<void> {
    if (progress)
      run.child.stdout.on('data', (text: Buffer) =>
        progress(Number(/out_time_ms=(\d+)/.exec(text.toString())?.[1] ?? NaN) / 1e6),
      );
    // Some versions end well after failing to write the last of a file.
    const ended = await run.ended;
    const full = /No space left/i.test(run.log);
    if (!ended || full)
      throw new UserError(
        this.stoppedBy ?? (full ? DISK_FULL : `ffmpeg could not make the video (${run.lastLine}).`),
      );
  }

  async close(): Promise<void> {
    await Promise.all([...this.runs].map((run) => run.kill()));
  }
}

/** Writes an MP4 of a dive's recordings, with the overlay burnt in. Returns what the user should know of it. */
export async function exportVideo(
  reader: DiveReader,
  dive: Dive,
  order: VideoOrder,
  { signal, progress }: Work,
): Promise<string[]> {
  const { pieces, missing } = await choosePieces(dive, order, order.ffmpeg);
  if (order.sonar && !dive.sonar) throw new UserError('No sonar was logged on this dive.');
  // Beside the result, since the system's own folder for such things may be small.
  const folder = await mkdtemp(join(dirname(resolve(order.output)), WORK_PREFIX));
  const work = new VideoExport(order, pieces, folder);
  const cancel = () => work.stop('Cancelled.');
  const checkDisk = async () =>
    (await freeBytes(folder).catch(() => NaN)) < 1.2 * DISK_RESERVE_BYTES && work.stop(DISK_FULL);
  const watch = order.keepsReserve ? setInterval(() => void checkDisk(), DISK_CHECK_MS) : undefined;
  signal.addEventListener('abort', cancel);
  if (signal.aborted) cancel();
  let pings: DiveReader | undefined;
  try {
    pings = order.sonar && openSonarLog(reader.path);
    return [...missing, ...(await work.make(reader, pings, dive, progress))];
  } finally {
    pings?.close();
    clearInterval(watch);
    await work.close();
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { overlayText } from '@shared/contract/overlay';
import type { UnitSystem } from '@shared/contract/units';
import type { Dive } from '@shared/dives/dive';
import { UserError } from '@shared/errors';
import { safeFileName } from '../system/files';
import { FfmpegRun, type Ffmpeg } from '../video/ffmpeg';
import { sizeOf } from '../video/recording';
import { subtitleCue } from '../video/subtitles';
import { decodeRow } from './format';
import type { DiveReader } from './reader';

const CUE_SECONDS = 0.25;

export interface ClipOrder {
  from: number;
  to: number;
  units: UnitSystem;
  ffmpeg: Ffmpeg;
  mediaFolder: string;
  output: string;
}

function overlayCues(
  reader: DiveReader,
  { channels, startedAt, title }: Dive,
  from: number,
  to: number,
  units: UnitSystem,
): string {
  const [heading, depth] = ['heading', 'depth'].map((name) =>
    channels.findIndex((channel) => channel.name === name),
  ) as [number, number];
  const cues: string[] = [];
  for (const message of reader.messages(from, to)) {
    const slot = Math.floor((message.time - from) / CUE_SECONDS);
    if (!reader.isRow(message) || cues[slot]) continue;
    const row = decodeRow(message);
    const text = overlayText({
      utcMs: Date.parse(startedAt) + 1000 * message.time,
      heading: row[heading]!,
      depth: row[depth]!,
      title,
      units,
    });
    cues[slot] = subtitleCue(slot + 1, slot * CUE_SECONDS, (slot + 1) * CUE_SECONDS, text);
  }
  return cues.join('');
}

/** Encodes the part of one recording that lies between two times of the dive, with the overlay burned in. */
export async function exportClip(
  reader: DiveReader,
  dive: Dive,
  order: ClipOrder,
  signal: AbortSignal,
  progress: (share: number) => void,
): Promise<void> {
  const overlaps = dive.media
    .filter(({ kind }) => kind === 'video')
    .map((video) => ({
      video,
      from: Math.max(order.from, video.time),
      to: Math.min(order.to, video.time + (video.duration ?? Infinity), dive.duration),
    }));
  const [best] = overlaps.filter(({ from, to }) => to > from).sort((a, b) => b.to - b.from - (a.to - a.from));
  if (!best) throw new UserError('Nothing was recorded between those two times.');
  const { video, from, to } = best;
  const source = join(order.mediaFolder, safeFileName(video.name));
  if ((await sizeOf(source)) === 0)
    throw new UserError(`${video.name} is still being recorded, or has been deleted.`);

  // A filter's file name needs three layers of escaping, so ffmpeg runs where the name can be a plain one.
  const folder = await mkdtemp(join(tmpdir(), 'leadline-clip-'));
  try {
    await writeFile(join(folder, 'overlay.srt'), overlayCues(reader, dive, from, to, order.units));
    const run = new FfmpegRun(
      order.ffmpeg,
      [
        ...[
          '-ss',
          String(from - video.time),
          '-t',
          String(to - from),
          '-i',
          `file:${source}`,
          '-map',
          '0:v:0',
        ],
        ...['-vf', "fps=25,subtitles=overlay.srt:force_style='FontSize=11,BorderStyle=3,Outline=1,Shadow=0'"],
        ...[
          '-c:v',
          'libx264',
          '-preset',
          'veryfast',
          '-crf',
          '20',
          '-threads',
          '1',
          '-pix_fmt',
          'yuv420p',
          '-progress',
          'pipe:1',
          '-f',
          'mp4',
          '-y',
          `file:${order.output}`,
        ],
      ],
      folder,
    );
    run.child.stdout.on('data', (text: Buffer) =>
      progress(Number(/out_time_ms=(\d+)/.exec(text.toString())?.[1]) / 1e6 / (to - from)),
    );
    signal.addEventListener('abort', () => void run.kill());
    if (signal.aborted) await run.kill();
    if (!(await run.ended)) throw new UserError(`ffmpeg could not make the clip (${run.lastLine}).`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

import { join } from 'node:path';
import { args, piped, type Ffmpeg } from '../../system/ffmpeg';
import { readLimited, safeFileName } from '../../system/files';
import type { Work } from '../../system/work';
import { fitted, type Picture, type ReportContent } from './document';

const MAX_BYTES = 40e6;
/** At the size of a page's picture, this is 270 dots an inch. */
const LONGEST_SIDE = 1200;
const SMALL_BYTES = 120e3;
const BATCH = 50;
const JPEG_START = Buffer.of(0xff, 0xd8);
const JPEG_END = Buffer.of(0xff, 0xd9);
/** The markers of a JPEG's frame header that every reader of documents knows. */
const FRAMES = [0xc0, 0xc1, 0xc2];

/** Nothing, for what is neither a JPEG nor a PNG, or is cut short. */
export function pictureOf(bytes: Buffer): Picture | undefined {
  const sized = (type: Picture['type'], width: number, height: number) =>
    width * height > 0 ? { bytes, type, width, height } : undefined;
  if (bytes.length > 24 && bytes.toString('latin1', 1, 4) === 'PNG')
    return sized('png', bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  if (!bytes.subarray(0, 2).equals(JPEG_START)) return undefined;
  for (let at = 2; at + 10 < bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2))
    if (FRAMES.includes(bytes[at + 1]!))
      return bytes.includes(JPEG_END, at)
        ? sized('jpg', bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5))
        : undefined;
  return undefined;
}

/** Pictures of one size, through one ffmpeg. Where that fails, they stay as they are. */
async function shrunk(pictures: Picture[], ffmpeg: Ffmpeg): Promise<Picture[]> {
  const [first] = pictures as [Picture];
  const { width, height } = fitted(first, Math.min(first.width, LONGEST_SIDE), LONGEST_SIDE);
  const scaling = args`-f image2pipe -c:v mjpeg -i pipe:0 -vf ${`scale=${Math.ceil(width)}:${Math.ceil(height)}`}
    -pix_fmt yuvj420p -c:v mjpeg -q:v 4 -f image2pipe pipe:1`;
  const all = await piped(ffmpeg, scaling, Buffer.concat(pictures.map(({ bytes }) => bytes)));
  if (!all) return pictures;
  const results = [] as (Picture | undefined)[];
  for (let at = 0, end; (end = all.indexOf(JPEG_END, at) + 2) > 1; at = end)
    results.push(pictureOf(all.subarray(at, end)));
  // With one lost, the rest would stand beside the wrong findings.
  return results.length === pictures.length ? pictures.map((picture, i) => results[i] ?? picture) : pictures;
}

/** Those that can be read, by their names, and small enough for a report to be sent by mail. */
export async function loadPictures(
  wanted: string[],
  { mediaFolder, ffmpeg }: Pick<ReportContent, 'mediaFolder' | 'ffmpeg'>,
  progress: Work['progress'],
): Promise<Map<string, Picture>> {
  const names = [...new Set(wanted)];
  const pictures = new Map<string, Picture>();
  for (let from = 0; from < names.length; from += BATCH) {
    const large = new Map<string, string[]>();
    for (const name of names.slice(from, from + BATCH)) {
      const picture = await readLimited(join(mediaFolder, safeFileName(name)), MAX_BYTES).then(
        pictureOf,
        () => undefined,
      );
      if (picture?.type !== 'jpg') continue;
      pictures.set(name, picture);
      const size = `${picture.width}x${picture.height}`;
      if (picture.bytes.length > SMALL_BYTES) large.set(size, [...(large.get(size) ?? []), name]);
    }
    for (const group of ffmpeg ? large.values() : [])
      (
        await shrunk(
          group.map((name) => pictures.get(name)!),
          ffmpeg!,
        )
      ).forEach((picture, i) => pictures.set(group[i]!, picture));
    progress(Math.min(1, (from + BATCH) / names.length));
  }
  return pictures;
}

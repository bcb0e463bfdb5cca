import { UserError } from '@shared/errors';
import { lookOfPixels, restorePixels, restoringMap } from '@shared/vision/restore';
import { readLimited, writeAtomically } from '../../system/files';
import { FfmpegRun, type Ffmpeg } from '../../system/ffmpeg';

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_PIXELS = 50e6;
const FORMATS = 'jpeg_pipe,png_pipe,bmp_pipe,tiff_pipe,webp_pipe,ppm_pipe,mjpeg';

async function convert(
  ffmpeg: Ffmpeg,
  input: Uint8Array,
  from: string[],
  to: string[],
): Promise<Buffer | undefined> {
  const run = new FfmpegRun(ffmpeg, [
    '-protocol_whitelist',
    'pipe',
    ...from,
    '-i',
    'pipe:0',
    '-frames:v',
    '1',
    ...to,
    '-f',
    'image2pipe',
    'pipe:1',
  ]);
  const chunks: Buffer[] = [];
  run.child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk));
  run.child.stdin.end(input);
  return (await run.ended) && chunks.length > 0 ? Buffer.concat(chunks) : undefined;
}

/** Restores a picture as the live view would, and writes it as a PNG. */
export async function restorePicture(ffmpeg: Ffmpeg, path: string, output: string, strength: number) {
  const limits = ['-format_whitelist', FORMATS, '-max_pixels', String(MAX_PIXELS)];
  const decoded = await convert(ffmpeg, await readLimited(path, MAX_FILE_BYTES), limits, [
    '-c:v',
    'ppm',
    '-pix_fmt',
    'rgb24',
  ]);
  const [head, width, height] =
    /^P6\s(\d+)\s(\d+)\s255\s/.exec(decoded?.toString('latin1', 0, 32) ?? '') ?? [];
  if (!decoded || !head)
    throw new UserError(
      `${path} is not a JPEG, PNG, BMP, TIFF or WebP picture of up to ${MAX_PIXELS / 1e6} megapixels.`,
    );
  const pixels = decoded.subarray(head.length);
  const restored = new Uint8Array(restorePixels(pixels, restoringMap(lookOfPixels(pixels), strength)).buffer);
  const png = await convert(
    ffmpeg,
    restored,
    ['-f', 'rawvideo', '-pix_fmt', 'rgb24', '-s', `${width}x${height}`],
    ['-c:v', 'png'],
  );
  if (!png) throw new UserError('ffmpeg could not write a PNG.');
  await writeAtomically(output, png);
  return { width: Number(width), height: Number(height) };
}

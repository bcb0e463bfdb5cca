import { UserError } from '@shared/errors';
import { lookOfPixels, restorePixels, restoringMap } from '@shared/vision/restore';
import { args, piped, type Ffmpeg } from '../../system/ffmpeg';
import { readLimited, writeAtomically } from '../../system/files';

const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_PIXELS = 50e6;
const FORMATS = 'jpeg_pipe,png_pipe,bmp_pipe,tiff_pipe,webp_pipe,ppm_pipe,mjpeg';

const convert = (ffmpeg: Ffmpeg, input: Uint8Array, from: string[], to: string[]) =>
  piped(
    ffmpeg,
    args`-protocol_whitelist pipe ${from} -i pipe:0 -frames:v 1 ${to} -f image2pipe pipe:1`,
    input,
  );

/** Restores a picture as the live view would, and writes it as a PNG. */
export async function restorePicture(ffmpeg: Ffmpeg, path: string, output: string, strength: number) {
  const limits = args`-format_whitelist ${FORMATS} -max_pixels ${MAX_PIXELS}`;
  const picture = await readLimited(path, MAX_FILE_BYTES);
  const decoded = await convert(ffmpeg, picture, limits, args`-c:v ppm -pix_fmt rgb24`);
  const [head, width, height] =
    /^P6\s(\d+)\s(\d+)\s255\s/.exec(decoded?.toString('latin1', 0, 32) ?? '') ?? [];
  if (!decoded || !head)
    throw new UserError(
      `${path} is not a JPEG, PNG, BMP, TIFF or WebP picture of up to ${MAX_PIXELS / 1e6} megapixels.`,
    );
  const pixels = decoded.subarray(head.length);
  const restored = new Uint8Array(restorePixels(pixels, restoringMap(lookOfPixels(pixels), strength)).buffer);
  const raw = args`-f rawvideo -pix_fmt rgb24 -s ${`${width}x${height}`}`;
  const png = await convert(ffmpeg, restored, raw, args`-c:v png`);
  if (!png) throw new UserError('ffmpeg could not write a PNG.');
  await writeAtomically(output, png);
  return { width: Number(width), height: Number(height) };
}

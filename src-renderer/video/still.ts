import { NO_BYTES } from '@shared/bytes';
import { overlayText } from '@shared/contract/overlay';
import { liveFeed } from '../station/feed';
import { useStation } from '../station/store';
import { copyPicture } from './player';

/** The live picture as a JPEG. Empty when there is none. */
export async function captureStill(withOverlay: boolean): Promise<Uint8Array> {
  const picture = await copyPicture();
  if (!picture) return NO_BYTES;
  const { width, height } = picture;
  const copy = new OffscreenCanvas(width, height);
  const context = copy.getContext('2d')!;
  context.drawImage(picture, 0, 0);
  picture.close();
  if (withOverlay) {
    const { job, units } = useStation.getState().settings;
    const size = width / 48;
    context.fillStyle = '#000b';
    context.fillRect(0, height - 2 * size, width, 2 * size);
    context.fillStyle = '#fff';
    context.font = `${size}px "Inter Variable", sans-serif`;
    const text = overlayText({
      utcMs: Date.now(),
      heading: liveFeed.read('heading'),
      depth: liveFeed.read('depth'),
      title: job.title,
      units,
    });
    context.fillText(text, size, height - 0.65 * size, width - 2 * size);
  }
  return new Uint8Array(
    await (await copy.convertToBlob({ type: 'image/jpeg', quality: 0.92 })).arrayBuffer(),
  );
}

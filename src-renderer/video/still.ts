import { NO_BYTES } from '@shared/bytes';
import type { Moment } from '@shared/video/overlay-fields';
import { chosenLayout } from '@shared/display/overlay-layout';
import type { SonarScreen } from '../sonar/screen';
import { useStation } from '../station/store';
import { drawOverlay, logoOf, presentMoment } from './overlay-canvas';
import { largePlayer } from './player';

export const jpegOf = async (canvas: OffscreenCanvas): Promise<Uint8Array> =>
  new Uint8Array(await (await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.92 })).arrayBuffer());

/** A JPEG of a picture, which it closes, under the overlay for that moment. */
export async function stillOf(
  picture: ImageBitmap | VideoFrame,
  moment: Moment,
  { bare = false, restored = false } = {},
): Promise<Uint8Array> {
  const { overlay } = useStation.getState().settings;
  const canvas =
    'width' in picture
      ? new OffscreenCanvas(picture.width, picture.height)
      : new OffscreenCanvas(picture.displayWidth, picture.displayHeight);
  const context = canvas.getContext('2d')!;
  context.drawImage(picture, 0, 0);
  picture.close();
  const layout = { ...chosenLayout(overlay), ...(bare && { items: [], logo: null }) };
  drawOverlay(context, layout, moment, { picture: await logoOf(overlay.logo), restored });
  return jpegOf(canvas);
}

/** The large picture as a JPEG. Empty when there is none. */
export async function captureStill(withOverlay: boolean): Promise<Uint8Array> {
  const moment = presentMoment();
  const copy = await largePlayer().copy(useStation.getState().settings.restore.stills);
  return copy ? stillOf(copy.picture, moment, { bare: !withOverlay, restored: copy.restored }) : NO_BYTES;
}

export async function captureSonar(screen: SonarScreen): Promise<Uint8Array> {
  const copy = await screen.copy();
  if (!copy) return NO_BYTES;
  const canvas = new OffscreenCanvas(copy.picture.width, copy.picture.height);
  canvas.getContext('bitmaprenderer')!.transferFromImageBitmap(copy.picture);
  return jpegOf(canvas);
}

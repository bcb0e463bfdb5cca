import { isKnownMatrix, PlanarColours } from './planar-colours';

const AS_PIXELS = { format: 'RGBA' } as const;

/** Chromium before 127 ignores the format that is asked for. */
function convertsItself(frame: VideoFrame): boolean {
  try {
    return frame.allocationSize(AS_PIXELS) === 4 * frame.displayWidth * frame.displayHeight;
  } catch {
    return false;
  }
}

const isPlainPlanar = ({ format, colorSpace, displayWidth, displayHeight }: VideoFrame) =>
  format === 'I420' && isKnownMatrix(colorSpace.matrix) && displayWidth % 2 === 0 && displayHeight % 2 === 0;

/** Pixels that are not square would need scaling. */
export const canCopy = (frame: VideoFrame): boolean =>
  frame.visibleRect?.width === frame.displayWidth &&
  frame.visibleRect.height === frame.displayHeight &&
  (convertsItself(frame) || isPlainPlanar(frame));

/** Copies frames of one size, for which `canCopy` holds, into one image that is used again for each. */
export class PixelCopier {
  private readonly image: ImageData;
  private planes: Uint8Array | undefined;
  private palette: { space: string; colours: PlanarColours } | undefined;

  constructor(width: number, height: number) {
    this.image = new ImageData(width, height);
  }

  async copy(frame: VideoFrame): Promise<ImageData> {
    const { image } = this;
    if (convertsItself(frame)) await frame.copyTo(image.data, AS_PIXELS);
    else {
      await frame.copyTo((this.planes ??= new Uint8Array(frame.allocationSize())));
      const space = JSON.stringify(frame.colorSpace);
      if (this.palette?.space !== space)
        this.palette = { space, colours: new PlanarColours(frame.colorSpace) };
      this.palette.colours.convert(this.planes, image.width, new Int32Array(image.data.buffer));
    }
    return image;
  }
}

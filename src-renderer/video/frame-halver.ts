/** The two bytes of a word that are added up at once. */
const LANES = 0x00ff00ff;

export const canHalve = ({ format, displayWidth, displayHeight }: VideoFrame): boolean =>
  format === 'I420' && displayWidth % 4 === 0 && displayHeight % 4 === 0;

/** Puts the mean of each square of four levels at the start of `plane`. Its width is a multiple of four. */
export function halvePlane({ buffer, byteOffset, length }: Uint8Array, width: number): void {
  const words = new Int32Array(buffer, byteOffset, length / 4);
  const stride = width / 4;
  const pairs = new Uint16Array(buffer, byteOffset, length / 8);
  for (let row = 0, i = 0; row < words.length; row += 2 * stride) {
    for (let at = row, end = row + stride; at < end; at++, i++) {
      const upper = words[at]!;
      const lower = words[at + stride]!;
      const sums = (upper & LANES) + ((upper >> 8) & LANES) + (lower & LANES) + ((lower >> 8) & LANES);
      const means = ((sums + 0x20002) >> 2) & LANES;
      pairs[i] = means | (means >> 8);
    }
  }
}

/** Makes frames of one size half as wide and high. */
export class FrameHalver {
  private planes: Uint8Array | undefined;

  /** For a frame with square pixels, for which `canHalve` holds. One at a time. */
  async halve(frame: VideoFrame): Promise<VideoFrame> {
    const { displayWidth: width, displayHeight: height, timestamp, colorSpace } = frame;
    const padded = 8 * Math.ceil(width / 8);
    const area = padded * height;
    const layout = [
      { offset: 0, stride: padded },
      { offset: area, stride: padded / 2 },
      { offset: 1.25 * area, stride: padded / 2 },
    ];
    const planes = (this.planes ??= new Uint8Array(1.5 * area));
    await frame.copyTo(planes, { layout });
    layout.forEach(({ offset, stride }, i) =>
      halvePlane(planes.subarray(offset, layout[i + 1]?.offset), stride),
    );
    return new VideoFrame(planes, {
      ...{ format: 'I420', codedWidth: width / 2, codedHeight: height / 2, timestamp },
      layout: layout.map(({ offset, stride }) => ({ offset, stride: stride / 2 })),
      colorSpace: colorSpace.toJSON(),
    });
  }
}

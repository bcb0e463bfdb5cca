import { Restorer, type Planes } from '@shared/vision/restore-planes';

/** A step of a pipeline, which takes raw frames in any chunking and gives them back restored. */
export function restoring(shape: Omit<Planes, 'bytes'>, frameRate: number, strength: number) {
  const restorer = new Restorer();
  const length = 1.5 * shape.width * shape.height;
  return async function* (chunks: AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
    let bytes = Buffer.allocUnsafeSlow(length);
    let filled = 0;
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length;) {
        const copied = chunk.copy(bytes, filled, at);
        at += copied;
        filled += copied;
        if (filled < length) continue;
        restorer.restore({ ...shape, bytes }, strength, 1 / frameRate);
        yield bytes;
        bytes = Buffer.allocUnsafeSlow(length);
        filled = 0;
      }
    }
  };
}

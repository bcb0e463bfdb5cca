import { execFileSync } from 'node:child_process';
import { nalUnits } from '../../src-shared/video/nal-units';
import { RtspServer } from '../../src-main/media/video/rtsp-server';
import { FlvParser } from '../../src-main/media/video/flv';
import { defer } from '../support/processes';

export const wallClock = () => performance.timeOrigin + performance.now();
const encoded = {};

/** At 25 frames a second and 4 Mbit/s, with each frame's number in seven squares along its top. */
function encodeFrames(size) {
  const squares = [0, 1, 2, 3, 4, 5, 6].map(
    (bit) => `drawbox=${32 * bit}:0:32:32:white:t=fill:enable='mod(floor(n/${2 ** bit}),2)'`,
  );
  const picture = [`testsrc2=s=${size}:r=25:d=5`, 'drawbox=0:0:224:32:black:t=fill', ...squares].join();
  const encoder = [
    '-c:v',
    'libx264',
    '-preset',
    'veryfast',
    '-tune',
    'zerolatency',
    '-threads',
    '1',
    '-g',
    '25',
    '-b:v',
    '4M',
    '-x264-params',
    'repeat-headers=1',
  ];
  return new FlvParser()
    .push(
      execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', picture, ...encoder, '-f', 'flv', '-'], {
        maxBuffer: 1e8,
      }),
    )
    .slice(1);
}

/** An RTSP camera that knows when it sent each frame. */
export async function testStream(port = 0, size = '1620x1080') {
  const frames = (encoded[size] ??= encodeFrames(size));
  const server = new RtspServer();
  const sentAt = frames.map(() => []);
  const startedAt = performance.now();
  let timer;
  const send = (count) => {
    const { data, kind } = frames[count % frames.length];
    sentAt[count % frames.length].push(wallClock());
    server.send(nalUnits(data), kind === 'key', 40 * count);
    timer = setTimeout(send, startedAt + 40 * (count + 1) - performance.now(), count + 1);
  };
  const url = await server.listen(port);
  send(0);
  const stop = () => (clearTimeout(timer), server.close());
  defer(stop);
  /** Milliseconds from send to canvas, for each frame that a page or worker has drawn since this was last called. */
  const delays = async (painter) =>
    (await painter.evaluate(() => self.drawn.splice(0)))
      .map(([number, at]) => at - sentAt[number]?.findLast((sent) => sent < at))
      .filter(Number.isFinite);
  return { url, delays, stop };
}

/** Runs where the picture is drawn. Reading the squares back also makes sure that the frame has really been drawn. */
export function timeDrawing() {
  const { prototype } = self.CanvasRenderingContext2D ?? OffscreenCanvasRenderingContext2D;
  self.drawn = [];
  for (const method of ['drawImage', 'putImageData']) {
    const draw = prototype[method];
    prototype[method] = function (...image) {
      draw.apply(this, image);
      const scale = this.canvas.height < 720 ? 0.5 : 1;
      const { data } = this.getImageData(0, 16 * scale, 224, 1);
      const number = [0, 1, 2, 3, 4, 5, 6].reduce(
        (total, bit) => total + (data[4 * scale * (32 * bit + 16)] > 128 ? 2 ** bit : 0),
        0,
      );
      self.drawn.push([number, performance.timeOrigin + performance.now()]);
    };
  }
}

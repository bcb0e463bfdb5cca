import { afterEach, expect, it, vi } from 'vitest';
import { Painter } from './painter';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it('reports every frame of a burst that it could not draw, so that the page goes on sending', () => {
  vi.useFakeTimers();
  const told = [];
  const painter = new Painter((message) => told.push(message));
  for (let i = 0; i < 40; i++)
    painter.hear({ type: 'videoFrame', key: false, bytes: new Uint8Array(8), skipped: 0 });
  vi.runAllTimers();
  expect(told).toEqual([{ type: 'progress', heard: 40, dropped: 0, drawn: undefined }]);
});

it('passes over a frame while a newer one waits, yet still draws now and then in a long backlog', async () => {
  vi.useFakeTimers();
  let decoder;
  class Decoder {
    static isConfigSupported = async () => ({ supported: true });
    constructor({ output }) {
      decoder = Object.assign(this, { output, configure() {}, decode() {} });
    }
  }
  vi.stubGlobal('VideoDecoder', Decoder).stubGlobal('EncodedVideoChunk', Object);
  const drawn = [];
  const size = { displayWidth: 64, displayHeight: 36 };
  const canvas = { getContext: () => ({ canvas, drawImage: ({ at }) => drawn.push(at) }) };
  const painter = new Painter(() => {});
  painter.useCanvas(canvas);
  painter.hear({ type: 'videoConfig', codec: 'avc1.42001e', bytes: new Uint8Array(8) });
  painter.hear({ type: 'videoFrame', key: true, bytes: new Uint8Array(8), skipped: 0 });

  for (const [frame, waiting] of [0, 1, 0, 1, 1, 1, 1, 0].entries()) {
    decoder.decodeQueueSize = waiting;
    decoder.output({ ...size, at: 50 * frame, close() {} });
    await vi.advanceTimersByTimeAsync(50);
  }
  expect(drawn).toEqual([0, 100, 250, 350]);
});

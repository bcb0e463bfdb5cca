import { afterEach, expect, it, vi } from 'vitest';
import { Painter } from './painter';

afterEach(() => vi.useRealTimers());

it('reports every frame of a burst that it could not draw, so that the page goes on sending', () => {
  vi.useFakeTimers();
  const told = [];
  const painter = new Painter((message) => told.push(message));
  for (let i = 0; i < 40; i++)
    painter.hear({ type: 'videoFrame', key: false, bytes: new Uint8Array(8), skipped: 0 });
  vi.runAllTimers();
  expect(told).toEqual([{ type: 'progress', heard: 40, dropped: 0, drawn: undefined }]);
});

import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { colourPairs, psnr } from '../../e2e/support/colour';
import { pixelsAt } from '../../e2e/support/media';
import { cleanUp, leadline, scratchFolder } from '../../e2e/support/processes';
import { hasSharedData } from '../../e2e/support/shared-data';
import { fieldText } from './overlay-fields';
import { overlayGeometry, PLACES } from '../display/overlay-layout';
import { lookOfPixels, restorePixels, restoringMap } from '../vision/restore';
import { BT601, Restorer } from '../vision/restore-planes';
import { hideSecrets, parseStreamAddress } from './stream-address';

afterEach(cleanUp);

describe('a stream address', () => {
  it.each([
    ['rtsp://cam/a', 'rtsp://cam/a'],
    [' RTSP://me:p#s/s@[::1]:8554/a?b=1 ', 'rtsp://me:p%23s%2Fs@[::1]:8554/a?b=1'],
    ['rtsp://me:123/456@cam/a', 'rtsp://me:123%2F456@cam/a'],
    ['rtsp://me:p%23@127.0.0.1/a', 'rtsp://me:p%23@127.0.0.1/a'],
    ['rtsp://127.0.0.1:554/user@home', 'rtsp://127.0.0.1:554/user@home'],
    ['rtsp://me:pw@127.0.0.1/user@home', 'rtsp://me:pw@127.0.0.1/user@home'],
    ['udp://@:5600', 'udp://0.0.0.0:5600'],
  ])('%s is understood', (text, href) => expect(parseStreamAddress(text).href).toBe(href));

  it.each(['', 'file:///etc/hostname', 'concat://a|b', 'rtsp://', 'rtsp://cam:99999', 'me:hush@cam/a'])(
    '"%s" is refused',
    (text) => expect(() => parseStreamAddress(text)).toThrow(/^(?!.*hush).*is not a stream address/),
  );

  it.each([
    ['rtsp://127.0.0.1:554/user=admin&password=hush', 'rtsp://127.0.0.1:554/***'],
    ['http://127.0.0.1?user=admin&pwd=a@hush', 'http://127.0.0.1/***'],
    ['udp://@:5600', 'udp://:5600'],
    ['127.0.0.1/a?pwd=hush', '***'],
    ['rtsp://me:hush', '***'],
    ['', ''],
  ])('"%s" is shown as "%s"', (text, shown) => expect(hideSecrets(text)).toBe(shown));

  it('carries any password whole, and never shows it', () => {
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom(...'a1#/@:?+ é\\&.') }), (password) => {
        const typed = `rtsp://me:${password}@127.0.0.1:8554/live`;
        for (const { href, shown } of [
          parseStreamAddress(typed),
          parseStreamAddress('rtsp://127.0.0.1:8554/live', { user: 'me', password }),
        ])
          expect([decodeURIComponent(new URL(href).password), shown, hideSecrets(typed)]).toEqual([
            password,
            ...Array(2).fill('rtsp://***@127.0.0.1:8554/***'),
          ]);
      }),
    );
  });
});

describe('the overlay', () => {
  it('gives no two places the same room', () => {
    fc.assert(
      fc.property(
        fc.subarray([...PLACES], { minLength: 1 }),
        fc.integer({ min: 320, max: 4000 }),
        (used, width) => {
          const { boxOf } = overlayGeometry({ size: 0.04, logo: null }, { width, height: 720 }, used);
          for (const edge of ['top', 'bottom']) {
            const ends = used
              .filter((place) => place.startsWith(edge))
              .map(boxOf)
              .flatMap((box) => [box.left, box.left + box.width]);
            expect([0, ...ends, width]).toEqual([0, ...ends, width].sort((a, b) => a - b));
          }
        },
      ),
    );
  });

  it('words each kind of field, and leaves out what the dive does not have', () => {
    const moment = {
      ...{
        utcMs: Date.UTC(2026, 2, 1, 10),
        units: 'imperial',
        position: { north: 'magnetic' },
        read: () => 3.048,
      },
      job: { title: 'Quay', client: 'Port', site: '' },
      channels: [{ name: 'depth', label: 'Depth', quantity: 'length' }],
      instruments: [{ id: 'ping1d', label: 'Sounder', state: 'silent', readings: [] }],
    };
    const fields = [
      'utc',
      'job.title',
      'job.client',
      'job.site',
      'channel.depth',
      'instrument.ping1d',
      'channel.gone',
      'constructor',
    ];
    expect(fields.map((field) => fieldText(field, moment))).toEqual([
      '2026-03-01 10:00:00 UTC',
      'Quay',
      'Client: Port',
      '',
      'Depth 10.0 ft',
      'Sounder: Silent',
      '',
      '',
    ]);
  });
});

describe('restoring colour', () => {
  const SIZE = { width: 320, height: 180 };
  const convert = (from, to, input) =>
    execFileSync(
      'ffmpeg',
      [
        '-v',
        'error',
        '-f',
        'rawvideo',
        '-pix_fmt',
        from,
        '-s',
        '320x180',
        '-i',
        '-',
        '-sws_flags',
        'accurate_rnd+full_chroma_int',
        '-pix_fmt',
        to,
        '-f',
        'rawvideo',
        '-',
      ],
      { input },
    );
  const scene = (colourAt) =>
    Uint8Array.from(
      { length: 3 * 320 * 180 },
      (_, i) => colourAt(((i / 3) % 320) / 320, Math.floor(i / 960) / 180)[i % 3],
    );
  const murky = scene((x, y) => [20 + 30 * x, 90 + 50 * y, 100 + 40 * x]);
  const restored = (pixels) => restorePixels(pixels, restoringMap(lookOfPixels(pixels), 1));

  it('leaves a good picture as it is, and black water black', () => {
    const good = scene((x, y) => [255 * x, 230 * y, 200 * x * y]);
    expect(psnr(restored(good), good)).toBe(Infinity);
    expect(Math.max(...restored(scene(() => [0, 4, 6])).subarray(0, 3))).toBeLessThan(12);
  });

  it.each(['yuv420p', 'nv12'])('gives a frame of %s the colours that it gives a still', (format) => {
    const bytes = new Uint8Array(convert('rgb24', format, murky));
    new Restorer().restore({ ...SIZE, bytes, weights: BT601, interleaved: format === 'nv12' }, 1, 0.04);
    expect([
      psnr(convert(format, 'rgb24', bytes), restored(murky)) > 36,
      psnr(murky, restored(murky)) < 22,
    ]).toEqual([true, true]);
  });

  it('does not flicker when something bright passes', () => {
    const restorer = new Restorer();
    const frame = convert('rgb24', 'yuv420p', murky);
    const corner = Array.from({ length: 30 }, (_, i) => {
      const bytes = new Uint8Array(frame).fill(235, 320 * 120, i % 2 ? 320 * 180 : 0);
      restorer.restore({ ...SIZE, bytes }, 1, 0.04);
      return bytes[0];
    });
    expect(Math.max(...corner.slice(1).map((luma, i) => Math.abs(luma - corner[i])))).toBeLessThanOrEqual(3);
  });

  it.skipIf(!hasSharedData)(
    'leadline enhance brings murky pictures near their references (needs ../shared/data)',
    { tags: 'slow' },
    async () => {
      const output = join(scratchFolder(), 'out.png');
      const scores = [];
      for (const { path, reference } of colourPairs()) {
        await leadline('enhance', path, output);
        scores.push(psnr(pixelsAt(output, 0, 'scale=256:256'), reference));
      }
      expect(scores.reduce((sum, score) => sum + score) / scores.length).toBeGreaterThan(20.5);
    },
  );
});

import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedData } from '../../e2e/support/shared-data';
import { nmeaChecksum } from '../protocol/nmea';
import { OdometryReader } from './odometry';
import { readRowe } from './rowe';

const sentence = (body) => `$${body}*${nmeaChecksum(body)}`;
const near = (values) => values.map((value) => expect.closeTo(value, 6));

describe('Rowe', () => {
  const good = sentence('PRTI01,5,1,1400,250,-100,30,4200,,,,,0000');

  it('reads millimetres, and knows no lock', () => {
    expect(readRowe(good)).toEqual({ velocity: [0.25, -0.1, 0.03], altitude: 4.2 });
    expect(readRowe(sentence('PRTI01,5,1,1400,-99999,-99999,-99999,0,,,,,0004'))).toBe('no lock');
    expect(readRowe(sentence('PRTI01,5,1,1400,90000,0,0,100'))).toBe('rejected');
    expect(readRowe(sentence('PRTI01,5,1,1400,,0,0,100'))).toBe('rejected');
  });

  it('rejects a sentence with any one character changed', () => {
    fc.assert(
      fc.property(
        fc.nat(good.length - 1),
        fc.constantFrom(...'0179,-*$x'),
        (at, character) =>
          good[at] === character ||
          readRowe(good.slice(0, at) + character + good.slice(at + 1)) === 'rejected',
      ),
    );
  });
});

describe('odometry', () => {
  const ros = { tfPrefix: 'auv', worldLink: 'world', cgLink: 'cg_link', odometrySource: 'odometry' };
  const message = (frame_id, child_frame_id, sec = 1) => ({
    header: { frame_id, stamp: { sec, nanosec: 0 } },
    child_frame_id,
    // Turned 30° about the frame's own z.
    pose: {
      pose: {
        position: { x: 1, y: 2, z: -3 },
        orientation: { x: 0, y: 0, z: Math.sin(Math.PI / 12), w: Math.cos(Math.PI / 12) },
      },
    },
    twist: { twist: { linear: { x: 0.5, y: 0.2, z: 0.1 }, angular: { x: 0, y: 0, z: 0.3 } } },
  });

  it('turns east-north-up and forward-left-up into our frames', () => {
    const expected = {
      position: [2, 1],
      depth: 3,
      attitude: near([0, 0, Math.PI / 3]),
      velocity: near([0.5, -0.2, -0.1]),
      rates: near([0, 0, -0.3]),
    };
    expect(new OdometryReader(ros, 'auto').read(message('auv/odom', 'auv/base_link'))).toEqual(expected);
  });

  it("takes the vehicle's own world and cg links as they are", () => {
    expect(new OdometryReader(ros, 'auto').read(message('auv/world', 'auv/cg_link'))).toMatchObject({
      position: [1, 2],
      depth: -3,
      attitude: near([0, 0, Math.PI / 6]),
    });
  });

  it('rejects a repeated stamp and a missing number', () => {
    const reader = new OdometryReader(ros, 'ned');
    expect(
      [
        message('a', 'b', 7),
        message('a', 'b', 7),
        message('a', 'b', 6),
        { ...message('a', 'b', 8), twist: {} },
      ].map((each) => typeof reader.read(each)),
    ).toEqual(['object', 'string', 'string', 'string']);
  });
});

describe.skipIf(!hasSharedData)("Rowe's own examples (needs ../shared/data)", () => {
  const linesOf = (name) => readFileSync(sharedData('dvl', name), 'utf8').trim().split(/\r?\n/);

  it('all decode', () => {
    const rowe = linesOf('prti01.txt').map(readRowe);
    expect(rowe).not.toContain('rejected');
    expect(rowe[1]).toEqual({ velocity: [-1.205, -0.024, -0.347], altitude: 79.38 });
  });
});

import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedData } from '../../e2e/support/shared-data';
import { LineSplitter } from './lines';
import { OdometryReader } from './odometry';
import { nmeaChecksum, readRowe } from './rowe';
import { readWaterLinked } from './water-linked';

const sentence = (body) => `$${body}*${nmeaChecksum(body)}`;
const bytes = (text) => new TextEncoder().encode(text);
const near = (values) => values.map((value) => expect.closeTo(value, 6));

it('joins split lines, and drops an overlong one whole', () => {
  const lines = new LineSplitter();
  expect(
    ['on', 'e\r\ntw', 'o\n', 'x'.repeat(9000), 'x\nthree\n'].flatMap((text) => lines.push(bytes(text))),
  ).toEqual(['one', 'two', undefined, 'three']);
});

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

describe('Water Linked', () => {
  const report = (change) =>
    JSON.stringify({ vx: 0.5, vy: 0, vz: -0.1, fom: 0.002, altitude: 3, velocity_valid: true, ...change });

  it('reads old and new firmware, and passes over other messages', () => {
    for (const line of [report({}), report({ type: 'velocity' })])
      expect(readWaterLinked(line)).toEqual({
        velocity: [0.5, 0, -0.1],
        velocityDeviation: 0.002,
        altitude: 3,
      });
    expect(readWaterLinked(report({ type: 'velocity_water' }))).toBe('other');
    expect(readWaterLinked(report({ velocity_valid: false }))).toBe('no lock');
  });

  it('rejects what is not a sound velocity', () => {
    for (const line of [
      report({ vx: null }),
      report({ vx: 50 }),
      report({}).replace('0.5', '1e999'),
      report({}).slice(0, 30),
      '7',
    ])
      expect(readWaterLinked(line)).toBe('rejected');
    fc.assert(
      fc.property(fc.oneof(fc.json(), fc.string()), (line) => typeof readWaterLinked(line) === 'string'),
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

describe.skipIf(!hasSharedData)("the vendors' examples (needs ../shared/data)", () => {
  const linesOf = (name) => readFileSync(sharedData('dvl', name), 'utf8').trim().split(/\r?\n/);

  it('all decode', () => {
    const rowe = linesOf('prti01.txt').map(readRowe);
    expect(rowe).not.toContain('rejected');
    expect(rowe[1]).toEqual({ velocity: [-1.205, -0.024, -0.347], altitude: 79.38 });
    const [first, ...rest] = linesOf('waterlinked.jsonl').map(readWaterLinked);
    expect(first.altitude).toBeCloseTo(0.495, 3);
    expect(new Set(rest)).toEqual(new Set(['other']));
  });
});

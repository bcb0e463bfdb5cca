import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedData } from '../../e2e/support/shared-data';
import { concatBytes, toHex } from '../bytes';
import { captureBytes, parseHex } from './capture';
import { describePacket } from './describe';
import { propulsionRequest } from './modules';
import { BROADCAST_ID, encodePacket, multicastId, responseBody } from './packet';
import { PacketParser } from './parser';
import {
  decodeConfiguration,
  decodeReadings,
  encodeConfiguration,
  flightRequest,
  manipulatorRequest,
  PRO4,
} from './pro4';
import { PRO4_REGISTERS } from './pro4-registers';
import * as requests from './requests';

const hex = (packet) => toHex(encodePacket(packet), ' ').toUpperCase();
const parseAll = (...chunks) => {
  const parser = new PacketParser();
  return [...chunks.flatMap((chunk) => parser.push(chunk)), ...parser.flush()];
};
const byte = fc.integer({ min: 0, max: 255 });
const anyPacket = fc.record(
  {
    framing: fc.constantFrom('pro4', 'vrcsr'),
    kind: fc.constantFrom('request', 'response'),
    id: byte,
    flags: byte,
    address: byte,
    payload: fc.oneof(fc.uint8Array({ maxLength: 40 }), fc.uint8Array({ minLength: 250, maxLength: 300 })),
  },
  { noNullPrototype: true },
);

describe('requests', () => {
  it.each([
    [requests.detect(PRO4), 'FA AF 01 01 00 00 55 00'],
    [requests.readConfiguration(PRO4), 'FA AF 01 80 F7 00 23 00'],
    [requests.readConfigurationSize(PRO4), 'FA AF 01 82 F5 00 23 00'],
    [requests.read(PRO4, 0), 'FA AF 01 80 00 00 D4 00'],
    [requests.readUniqueId(PRO4), 'FA AF 01 90 FD 00 39 00'],
    [
      requests.setNodeIdByUniqueId(PRO4, new Uint8Array(16).fill(0x41), 9),
      `FA AF 01 00 FD 11 B8 ${'41 '.repeat(16)}09 09`,
    ],
    [requests.save(PRO4), 'FA AF 01 00 EE 02 B8 34 12 26'],
    [requests.setNodeId(PRO4, 9), 'FA AF 01 00 FB 01 AE 09 09'],
    [requests.setGroupId({ ...PRO4, id: multicastId(2) }, 3), 'FA AF 82 00 FC 01 2A 03 03'],
    [requests.reboot({ ...PRO4, id: BROADCAST_ID }), 'FA AF FF 00 FE 02 56 DE AD 73'],
    [manipulatorRequest('open'), 'FA AF 42 00 F0 08 EF 35 49 00 00 00 00 03 00 7F'],
    [
      flightRequest({ portThrust: -1 }),
      'FA AF 01 05 00 0F 5E FF FF 00 00 00 00 00 00 00 00 00 FF FF FF FF 00',
    ],
  ])('encodes request %#', (packet, expected) => expect(hex(packet)).toBe(expected));

  it('expects no reply from a group, a broadcast or a plain write', () => {
    expect(requests.expectsReply(requests.detect(PRO4))).toBe(true);
    expect(requests.expectsReply(requests.detect({ ...PRO4, id: BROADCAST_ID }))).toBe(false);
    expect(requests.expectsReply(requests.write(PRO4, 6, [1]))).toBe(false);
  });

  it('refuses what cannot be sent', () => {
    expect(() => flightRequest({ portThrust: NaN })).toThrow(/portThrust must be a finite/);
    expect(() => propulsionRequest([Infinity], 1)).toThrow(/finite/);
    expect(() => requests.read(PRO4, 0, 128)).toThrow(/at most 127/);
    expect(() => requests.setNodeId(PRO4, 200)).toThrow(/0 to 127/);
    expect(() => encodePacket(requests.write(PRO4, 256, []))).toThrow(/address is one byte/);
  });

  it("checks VRCSR packets with zlib's CRC-32", () => {
    const bytes = Buffer.from(encodePacket(propulsionRequest([0.5, -1], 7)));
    expect(bytes.readUInt32LE(6)).toBe(crc32(bytes.subarray(0, 6)));
    expect(bytes.readUInt32LE(bytes.length - 4)).toBe(crc32(bytes.subarray(10, -4)));
  });
});

describe('parser', () => {
  it('returns what was encoded, in any chunking', () => {
    fc.assert(
      fc.property(fc.array(anyPacket, { maxLength: 8 }), fc.integer({ min: 1, max: 70 }), (packets, size) => {
        const stream = concatBytes(packets.map(encodePacket));
        const chunks = [];
        for (let at = 0; at < stream.length; at += size) chunks.push(stream.subarray(at, at + size));
        expect(parseAll(...chunks)).toEqual(packets);
      }),
    );
  });

  it('finds the packet after noise, and after a packet cut at any byte', () => {
    fc.assert(
      fc.property(fc.uint8Array(), anyPacket, anyPacket, (noise, cut, good) => {
        const whole = encodePacket({ ...cut, payload: cut.payload.subarray(0, 7) });
        for (let length = 0; length < whole.length; length++) {
          expect(parseAll(noise, whole.subarray(0, length), encodePacket(good)).at(-1)).toEqual(good);
        }
      }),
    );
  });

  it('keeps the next packet when a cut one passes its check by luck', () => {
    const good = requests.detect(PRO4);
    const lacksItsCheck = encodePacket(requests.write(PRO4, 0, [0xfa])).subarray(0, -1);
    expect(parseAll(lacksItsCheck, encodePacket(good)).at(-1)).toEqual(good);
    const onlyHeader = encodePacket(requests.write(PRO4, 0, new Uint8Array(7))).subarray(0, 7);
    expect(parseAll(onlyHeader, encodePacket(good))).toEqual([good]);
  });

  it('leaves a wrapped packet inside its custom command', () => {
    const outer = requests.customCommand(PRO4, encodePacket(requests.detect(PRO4)));
    expect(parseAll(encodePacket(outer))).toEqual([outer]);
  });

  it('rejects every single-bit error, and counts it', () => {
    const bytes = encodePacket(flightRequest({ lights: 40 }));
    for (let bit = 16; bit < 8 * bytes.length; bit++) {
      const parser = new PacketParser();
      const damaged = bytes.map((value, i) => (i === bit >> 3 ? value ^ (1 << (bit % 8)) : value));
      expect([...parser.push(damaged), ...parser.flush()]).toEqual([]);
      expect([parser.damagedPackets, parser.skippedBytes]).toEqual([1, bytes.length]);
    }
  });

  it('passes over Futaba servo traffic', () => {
    const good = requests.detect(PRO4);
    expect(parseAll(parseHex('FA AF 01 00 1E 02 01 84 03 9B'), encodePacket(good))).toEqual([good]);
  });
});

describe('decoding', () => {
  const reply = (flags, payload) => ({
    ...PRO4,
    kind: 'response',
    flags,
    address: 0,
    payload: parseHex(payload),
  });

  it('reads a negative heading as a compass does', () => {
    expect(describePacket(reply(2, '01 7CFF 0A00 F6FF F503')).fields).toEqual({
      headingDeg: 346.8,
      pitchDeg: 1,
      rollDeg: -1,
      pressureMbar: 1013,
    });
  });

  it('takes no readings from another device or a reply of the wrong length', () => {
    expect(decodeReadings(reply(2, '04 7CFF 0A00 F6FF F503'))).toBeUndefined();
    expect(decodeReadings(reply(5, '01 7CFF 0A00 F6FF F503'))).toBeUndefined();
  });

  it('extends a device type of 0xFF', () => {
    expect(responseBody(reply(1, 'FF 02 09'))).toEqual({ deviceType: 0xff02, data: Uint8Array.of(9) });
  });

  it('has no overlapping registers', () => {
    PRO4_REGISTERS.slice(1).forEach((entry, i) => {
      expect(entry.address).toBeGreaterThanOrEqual(PRO4_REGISTERS[i].address + PRO4_REGISTERS[i].size);
    });
  });

  it('reads a capture as raw bytes or as text in any usual encoding', () => {
    const raw = encodePacket(requests.detect(PRO4));
    const text = '# 4 °C\r\nFA AF 01 01 # header\r\n0x00,0x00 5500\r\n';
    for (const file of [
      raw,
      Buffer.from(text),
      Buffer.from(`\uFEFF${text}`, 'utf16le'),
      Buffer.from(text, 'latin1'),
      Buffer.from(`\x1b]0;deck\x07\x1b[?2004l\x1b[1;32m${text}\x1b(B\x1b[m`),
    ]) {
      expect(toHex(captureBytes(file))).toBe(toHex(raw));
    }
    expect(parseAll(captureBytes(concatBytes([[0x23], raw])))).toHaveLength(1);
    expect(() => captureBytes(Buffer.from('FA AF\nFA XZ'))).toThrow(/line 2: "XZ"/);
  });
});

describe.skipIf(!hasSharedData)('captures from real hardware (needs ../shared/data)', () => {
  it("decodes the vendor's exchanges to their stated values, and encodes them back", () => {
    const bytes = captureBytes(readFileSync(sharedData('pro4/exchanges.hex')));
    const packets = parseAll(bytes);
    expect(toHex(concatBytes(packets.map(encodePacket)))).toBe(toHex(bytes));
    const fields = packets.map((packet) => describePacket(packet).fields);
    expect(fields).toHaveLength(9);
    expect(fields[3]).toMatchObject({ serialNumber: 'J14461', boards: { cpu: 'Pro4CPU20' } });
    expect(fields[5]).toMatchObject({
      headingDeg: 49.4,
      pitchDeg: 3.7,
      rollDeg: -3,
      waterTempC: 11.1,
      tetherVolts: 75.52,
      humidityPercent: 49,
      firmware: '2.6.6',
    });
    expect(fields[7]).toMatchObject({
      headingDeg: 49.3,
      humidityPercent: 48,
      waterTempC: 11.1,
      powerAvailablePercent: 100,
    });
    expect(flightRequest({ verticalThrust: 99 })).toEqual(packets[6]);
    const { data } = responseBody(packets[3]);
    expect(encodeConfiguration(decodeConfiguration(data))).toEqual(data);
  });

  it('decodes every intact module reply, and no damaged one', () => {
    const lines = readFileSync(sharedData('m5/replies.hex'), 'utf8')
      .trim()
      .split(/\s+/)
      .filter((line) => line.startsWith('f00f'));
    const intact = lines.filter((line) => {
      const bytes = Buffer.from(line, 'hex');
      return (
        bytes.length === bytes[5] + 14 &&
        crc32(bytes.subarray(10, -4)) === bytes.readUInt32LE(bytes.length - 4)
      );
    });
    const found = parseAll(captureBytes(readFileSync(sharedData('m5/replies.hex')))).filter(
      ({ framing }) => framing === 'vrcsr',
    );
    expect(found.map((packet) => toHex(encodePacket(packet)))).toEqual(intact);
    for (const packet of found) expect(describePacket(packet).fields.volts).toBeCloseTo(47.5, -1);
  });
});

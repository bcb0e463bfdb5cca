import CRC32 from 'crc-32';

export type FramingName = 'pro4' | 'vrcsr';
export type PacketKind = 'request' | 'response';

/** Addresses of the registers that every device of a framing has. */
export interface SpecialRegisters {
  save: number;
  customCommand: number;
  configurationSize: number;
  configuration: number;
  nodeId: number;
  groupId: number;
  reboot: number;
}

export interface Framing {
  name: FramingName;
  sync: Record<PacketKind, readonly [number, number]>;
  checkLength: number;
  /** Sent little-endian in `checkLength` bytes. */
  check(bytes: Uint8Array): number;
  special: SpecialRegisters;
}

export const HEADER_LENGTH = 6;
export const EXTENDED_LENGTH = 0xff;
export const MAX_PAYLOAD_LENGTH = 0xffff;
export const BAUD_RATE = 115_200;

/** Ten bits a byte: 8N1. */
export const wireTime = (byteCount: number): number => (byteCount * 10) / BAUD_RATE;

const common = { save: 0xee, customCommand: 0xf0, reboot: 0xfe };

export const FRAMINGS: Record<FramingName, Framing> = {
  pro4: {
    name: 'pro4',
    sync: { request: [0xfa, 0xaf], response: [0xfd, 0xdf] },
    checkLength: 1,
    check: (bytes) => bytes.reduce((check, byte) => check ^ byte, 0),
    special: { ...common, configurationSize: 0xf5, configuration: 0xf7, nodeId: 0xfb, groupId: 0xfc },
  },
  vrcsr: {
    name: 'vrcsr',
    sync: { request: [0xf5, 0x5f], response: [0xf0, 0x0f] },
    checkLength: 4,
    check: (bytes) => CRC32.buf(bytes) >>> 0,
    special: { ...common, configurationSize: 0xf8, configuration: 0xfa, nodeId: 0xfc, groupId: 0xfd },
  },
};

import { concatBytes, NO_BYTES, viewOf } from '@shared/bytes';
import { FRAMINGS, type FramingName } from '@shared/protocol/framing';
import {
  BROADCAST_ID,
  isMulticast,
  multicastId,
  NO_REPLY,
  READ_FLAG,
  REGISTER_FILE_LENGTH,
  type Packet,
} from '@shared/protocol/packet';
import * as requests from '@shared/protocol/requests';

export interface BusDevice {
  /** Hears every request on the bus, and returns its reply if it has one. */
  handle(request: Packet, now: number): Packet | undefined;
}

const BOOT_TIME = 2;

export interface DeviceIdentity {
  framing: FramingName;
  type: number;
  node: number;
  uniqueId: string;
  configuration?: Uint8Array;
}

/** What every device on the bus has: a register file, ids, saving and rebooting. */
export abstract class RegisterDevice implements BusDevice {
  protected readonly registers = new Uint8Array(0x100);
  private stored: Uint8Array | undefined;
  private awakeAt = -Infinity;
  private readonly uniqueId = new Uint8Array(requests.UNIQUE_ID_LENGTH);

  constructor(private readonly identity: DeviceIdentity) {
    this.registers[this.special.nodeId] = identity.node;
    this.registers[this.special.groupId] = 1;
    this.uniqueId.set(new TextEncoder().encode(identity.uniqueId));
    viewOf(this.registers).setUint16(
      this.special.configurationSize,
      identity.configuration?.length ?? 0,
      true,
    );
  }

  protected get node(): number {
    return this.registers[this.special.nodeId]!;
  }

  private get special() {
    return FRAMINGS[this.identity.framing].special;
  }

  handle(request: Packet, now: number): Packet | undefined {
    const { framing, type } = this.identity;
    const { id, flags, address, payload } = request;
    this.stored ??= this.registers.slice();
    const addressed =
      id === this.node || id === BROADCAST_ID || id === multicastId(this.registers[this.special.groupId]!);
    if (request.framing !== framing || !addressed || now < this.awakeAt) return undefined;
    if (payload.length > 0) this.write(address, payload, now);
    this.act(request, now);
    if (flags === NO_REPLY || (isMulticast(id) && !this.answersGroup(request))) return undefined;

    const isRead = flags >= READ_FLAG;
    const data = isRead ? this.read(address, flags - READ_FLAG) : this.report(flags);
    return {
      framing,
      kind: 'response',
      id: this.node,
      flags: isRead ? READ_FLAG : flags,
      address: isRead || framing === 'vrcsr' ? address : 0,
      payload: concatBytes([[type], data]),
    };
  }

  /** Unsaved settings are lost. */
  reboot(now: number): void {
    this.registers.set(this.stored ?? NO_BYTES);
    this.awakeAt = now + BOOT_TIME;
  }

  /** Carries out a request whose payload has been written, and refreshes the registers that measure something. */
  protected abstract act(request: Packet, now: number): void;
  /** A device-specific reply, after its type byte. */
  protected abstract report(flags: number): Uint8Array;
  protected abstract answersGroup(request: Packet): boolean;

  private write(address: number, data: Uint8Array, now: number): void {
    const { special, registers } = this;
    const begins = (bytes: ArrayLike<number>) => Array.from(bytes).every((byte, i) => data[i] === byte);
    if (address === special.reboot) {
      if (begins(requests.REBOOT_CODE)) this.reboot(now);
    } else if (address === special.save) {
      if (!begins([requests.SAVE_PASSWORD & 0xff, requests.SAVE_PASSWORD >> 8])) return;
      this.stored = registers.slice();
      viewOf(registers).setUint16(special.save, requests.SAVE_COMPLETE, true);
    } else if (this.identity.framing === 'pro4' && address === requests.UNIQUE_ID_ADDRESS) {
      if (begins(this.uniqueId)) registers[special.nodeId] = data[requests.UNIQUE_ID_LENGTH] ?? this.node;
    } else if (address !== special.customCommand) {
      registers.set(data.subarray(0, registers.length - address), address);
      viewOf(registers).setUint16(
        special.save,
        address > 0x0e ? 0 : viewOf(registers).getUint16(special.save, true),
        true,
      );
    }
  }

  private read(address: number, count: number): Uint8Array {
    if (address === this.special.configuration) return this.identity.configuration ?? NO_BYTES;
    if (this.identity.framing === 'pro4' && address === requests.UNIQUE_ID_ADDRESS)
      return this.uniqueId.subarray(0, count || undefined);
    return this.registers.subarray(address, count ? address + count : REGISTER_FILE_LENGTH);
  }
}

import { NO_BYTES } from '@shared/bytes';
import { ROWE } from '@shared/navigation/rowe';
import * as modules from '@shared/protocol/modules';
import { DEVICE_TYPES, type Packet } from '@shared/protocol/packet';
import { RegisterDevice } from './bus-device';
import type { Hull } from '../world/hull';

const BUS_VOLTS = 48;
const UNDERVOLTAGE_FAULT = 1;

/** One M5 thruster's voice on the bus. The simulated vehicle applies the shared propulsion command itself. */
export class ThrusterDevice extends RegisterDevice {
  constructor(
    private readonly hull: Hull,
    private readonly index: number,
  ) {
    super({
      framing: 'vrcsr',
      type: DEVICE_TYPES.m5Thruster,
      node: hull.vehicle.thrusters[index]!.node,
      uniqueId: `M5-${index}`,
    });
  }

  override handle(request: Packet, now: number): Packet | undefined {
    return this.index === 0 && this.hull.faults.has('deadThruster') ? undefined : super.handle(request, now);
  }

  protected act(): void {}

  protected answersGroup(request: Packet): boolean {
    return request.payload[1] === this.node && modules.decodePropulsion(request) !== undefined;
  }

  protected report(flags: number): Uint8Array {
    if (flags !== modules.STANDARD_REPLY_FLAGS) return NO_BYTES;
    const thrust = this.hull.thrust[this.index]!;
    const amps = 0.012 * Math.abs(thrust) ** 1.5;
    const low = this.index === 0 && this.hull.faults.has('lowVoltage');
    const rpm = 380 * Math.sign(thrust) * Math.sqrt(Math.abs(thrust));
    return modules
      .encodeModuleReport({
        rpm,
        volts: low ? 19 : BUS_VOLTS - 0.1 * amps,
        amps,
        tempC: 22 + amps,
        faults: low ? UNDERVOLTAGE_FAULT : 0,
      })
      .subarray(1);
  }
}

export class LightDevice extends RegisterDevice {
  constructor(node: number) {
    super({ framing: 'vrcsr', type: DEVICE_TYPES.m5Led, node, uniqueId: `LED-${node}` });
  }

  get level(): number {
    return modules.decodeFloats(this.registers.subarray(0, 4))[0]!;
  }

  protected act(): void {}

  protected answersGroup(): boolean {
    return false;
  }

  protected report(flags: number): Uint8Array {
    if (flags !== modules.STANDARD_REPLY_FLAGS) return NO_BYTES;
    return modules
      .encodeModuleReport({
        volts: BUS_VOLTS,
        amps: this.level,
        tempC: 24 + 10 * this.level,
        faults: 0,
      })
      .subarray(1);
  }
}

const ROWE_PIECE = 40;

/** A Rowe DVL behind its protocol adapter: each poll takes the next piece of its NMEA text. */
export class RoweDevice extends RegisterDevice {
  /** Only the latest sentence waits; one that has been started is finished first. */
  sentence = '';
  private unsent = '';

  constructor() {
    super({ framing: 'pro4', type: DEVICE_TYPES.protocolAdapter, node: ROWE.id, uniqueId: 'ROWE' });
  }

  protected act(): void {}

  protected answersGroup(): boolean {
    return false;
  }

  protected report(): Uint8Array {
    if (!this.unsent) {
      this.unsent = this.sentence;
      this.sentence = '';
    }
    const piece = this.unsent.slice(0, ROWE_PIECE);
    this.unsent = this.unsent.slice(ROWE_PIECE);
    return new TextEncoder().encode(piece);
  }
}

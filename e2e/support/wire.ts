/** Reads what the console sends by the vendor's layout alone, sharing no code with the product. */
export class Wire {
  /** Each PRO4 flight packet and each M5 propulsion command, in order. */
  commands = [];
  manipulator = [];
  requests = [];
  private pending = Buffer.alloc(0);

  get last() {
    return this.commands.at(-1);
  }

  take(bytes, time = performance.now() / 1000) {
    this.pending = Buffer.concat([this.pending, bytes]);
    while (this.pending.length >= 8) {
      const check = this.pending[0] === 0xf5 ? 4 : 1;
      const end = 6 + this.pending[5] + 2 * check;
      if (this.pending.length < end) return;
      const [sync, , id, flags, address] = this.pending;
      const payload = this.pending.subarray(6 + check, end - check);
      this.requests.push(this.pending.toString('hex', 0, end));
      this.pending = this.pending.subarray(end);
      if (sync === 0xfa && id === 0x42) this.manipulator.push({ time, code: payload[6] });
      if (sync === 0xfa && id === 1 && flags === 5) {
        const thrust = [0, 2, 4].map((offset) => payload.readInt16LE(offset));
        const holds = [11, 13].map((offset) => payload.readUInt16LE(offset));
        const stopped = thrust.every((value) => value === 0) && holds.every((value) => value === 0xffff);
        this.commands.push({
          time,
          thrust,
          holds,
          stopped,
          lights: payload[6],
          tilt: payload.readInt8(7),
          focus: payload.readInt8(8),
          menu: payload[10],
        });
      }
      if (sync === 0xf5 && address === 0xf0 && payload[0] === 0xaa) {
        const thrust = Array.from(
          { length: (payload.length - 2) / 4 },
          (_, i) => 100 * payload.readFloatLE(2 + 4 * i),
        );
        this.commands.push({ time, thrust, holds: [], stopped: thrust.every((value) => value === 0) });
      }
    }
  }

  since(time) {
    return this.commands.filter((command) => command.time >= time);
  }
}

/** Watches the wire of a lockstep dive. */
export function tap(dive) {
  const wire = new Wire();
  dive.onWire = (bytes) => wire.take(bytes, dive.now);
  return wire;
}

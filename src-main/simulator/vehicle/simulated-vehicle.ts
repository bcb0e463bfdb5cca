import { KIND_NAMES, type KindName } from '@shared/instruments/kinds';
import { Random } from '@shared/maths/random';
import { radians } from '@shared/maths/scalar';
import type { Odometry } from '@shared/navigation/odometry';
import { wireTime } from '@shared/protocol/framing';
import { decodePropulsion } from '@shared/protocol/modules';
import { encodePacket } from '@shared/protocol/packet';
import { PacketParser } from '@shared/protocol/parser';
import type { Vehicle } from '@shared/vehicle/vehicle';
import type { Surroundings, Twin } from '../instruments/twin';
import { TWINS } from '../instruments/twins';
import type { RegisterDevice } from './bus-device';
import { Hull } from '../world/hull';
import { onTimerTick, WINDOWS_LINK } from './windows-link';
import { LightDevice, RoweDevice, ThrusterDevice } from './module-devices';
import { DVL_INTERVAL, NavigationSensors, type DvlPing } from '../world/navigation-sensors';
import { Pro4Device } from './pro4-device';

export interface SimulatorOutputs {
  bus(bytes: Uint8Array): void;
  odometry?(message: Odometry): void;
  /** Only the instruments named here are fitted. */
  instruments?: Partial<Record<KindName, (bytes: Uint8Array) => void>>;
}

export interface SimulatorStart {
  seed?: number;
  depth?: number;
  heading?: number;
}

const TURNAROUND = 0.0002;
const SLOW_LINK_DELAY = 0.07;
const DAMAGED_SHARE = 0.15;

/** A whole vehicle at the far end of a wire. It has no clock: `advance` moves it to a time in seconds from zero. */
export class SimulatedVehicle {
  readonly hull: Hull;
  private readonly devices: RegisterDevice[];
  private readonly pro4: Pro4Device | undefined;
  private readonly lamps: LightDevice[];
  private readonly rowe = new RoweDevice();
  private readonly sensors: NavigationSensors;
  private readonly parser = new PacketParser();
  private readonly random: Random;
  private readonly agenda: { at: number; run: () => void }[] = [];
  private readonly twins = new Map<KindName, { twin: Twin; random: Random }>();
  private dvl: DvlPing = { locked: false, velocity: [], altitude: 0 };
  private wireFreeAt = 0;

  constructor(
    vehicle: Vehicle,
    private readonly outputs: SimulatorOutputs,
    { seed = 1, depth = 0, heading = 0 }: SimulatorStart = {},
  ) {
    this.random = new Random(seed);
    this.hull = new Hull(vehicle, new Random(seed + 7919));
    this.hull.dynamics.position[2] = depth;
    this.hull.dynamics.attitude[2] = heading;
    this.sensors = new NavigationSensors(this.hull, this.random);
    this.pro4 = vehicle.driver === 'pro4' ? new Pro4Device(this.hull) : undefined;
    this.lamps = vehicle.lightNodes.map((node) => new LightDevice(node));
    const drives = this.pro4
      ? [this.pro4]
      : vehicle.thrusters.map((_, i) => new ThrusterDevice(this.hull, i));
    this.devices = [...drives, ...this.lamps, this.rowe];

    KIND_NAMES.forEach((kind, i) => {
      if (outputs.instruments?.[kind])
        this.twins.set(kind, { twin: TWINS[kind](), random: new Random(seed + 104_729 * (i + 1)) });
    });

    const letSpeak = (kind: KindName) => this.useTwin(kind, (twin, around) => twin.speak?.(around));
    if (outputs.odometry)
      this.every(this.sensors.odometryInterval, () => outputs.odometry?.(this.sensors.odometry()));
    this.every(DVL_INTERVAL, () => {
      const { dvl, rowe } = this.sensors.ping();
      this.rowe.sentence = rowe;
      this.dvl = dvl;
      for (const [kind, { twin }] of this.twins) if (!twin.everyS) letSpeak(kind);
    });
    for (const [kind, { twin }] of this.twins) if (twin.everyS) this.every(twin.everyS, () => letSpeak(kind));
  }

  get nextEventAt(): number {
    return this.agenda[0]!.at;
  }

  /** What the vehicle does to the camera's picture. */
  get optics(): { lights: number; tilt: number } {
    const { pro4, lamps } = this;
    return pro4
      ? { lights: pro4.get('lights') / 100, tilt: radians(pro4.get('tiltDeg')) }
      : { lights: lamps[0]?.level ?? 0, tilt: 0 };
  }

  advance(to: number): void {
    while (this.nextEventAt <= to) {
      const { at, run } = this.agenda.shift()!;
      this.hull.advance(at);
      run();
    }
    this.hull.advance(to);
  }

  /** Bytes from the host, which take their time on the wire. */
  write(bytes: Uint8Array): void {
    this.schedule(this.occupyWire(bytes), () => this.hear(bytes));
  }

  /** Bytes from the host to one of the instruments. */
  writeInstrument(kind: KindName, bytes: Uint8Array): void {
    this.useTwin(kind, (twin, around) => twin.answer?.(bytes, around));
  }

  /** As after a brown-out. */
  reboot(): void {
    for (const device of this.devices) device.reboot(this.hull.time);
    this.hull.command([], this.hull.time);
  }

  private useTwin(kind: KindName, use: (twin: Twin, around: Surroundings) => Uint8Array | undefined): void {
    const { hull, dvl } = this;
    const fitted = hull.faults.has('silentInstruments') ? undefined : this.twins.get(kind);
    const bytes = fitted && use(fitted.twin, { hull, dvl, random: fitted.random });
    if (bytes?.length) this.outputs.instruments?.[kind]?.(bytes);
  }

  private hear(bytes: Uint8Array): void {
    const { hull } = this;
    if (hull.faults.has('echo')) this.outputs.bus(bytes);
    for (const request of this.parser.push(bytes)) {
      if (request.kind !== 'request') continue;
      const propulsion = this.pro4 ? undefined : decodePropulsion(request);
      if (propulsion) hull.command(propulsion.powers, hull.time);
      for (const device of this.devices) {
        const reply = device.handle(request, hull.time);
        if (reply && !hull.faults.has('silence')) this.speak(encodePacket(reply));
      }
    }
  }

  private speak(reply: Uint8Array): void {
    const { random } = this;
    const { faults } = this.hull;
    const anywhere = () => Math.floor(random.uniform(0, reply.length));
    if (faults.has('corruption') && random.chance(DAMAGED_SHARE)) {
      for (let burst = random.pick([1, 1, 2, 5]); burst > 0; burst--)
        reply[anywhere()]! ^= Math.ceil(random.uniform(0, 255));
    }
    const bytes =
      faults.has('truncation') && random.chance(DAMAGED_SHARE) ? reply.subarray(0, anywhere()) : reply;
    const arrival = this.occupyWire(bytes) + TURNAROUND + (faults.has('delay') ? SLOW_LINK_DELAY : 0);
    const windows = faults.has('windowsLink');
    if (windows && random.chance(WINDOWS_LINK.lostShare)) return;
    this.schedule(windows ? onTimerTick(arrival + WINDOWS_LINK.adapterLatency) : arrival, () =>
      this.outputs.bus(bytes),
    );
  }

  /** Returns when the last byte will have arrived. The ideal plant has no delay of any kind. */
  private occupyWire(bytes: Uint8Array): number {
    if (this.hull.vehicle.plant.ideal_sensors) return this.hull.time;
    return (this.wireFreeAt = Math.max(this.wireFreeAt, this.hull.time) + wireTime(bytes.length));
  }

  private every(interval: number, run: () => void, count = 1): void {
    this.schedule(count * interval, () => {
      this.every(interval, run, count + 1);
      run();
    });
  }

  private schedule(at: number, run: () => void): void {
    this.agenda.splice(this.agenda.findLastIndex((event) => event.at <= at) + 1, 0, { at, run });
  }
}

import { decodeModuleReport, propulsionRequest, type ModuleReport } from '@shared/protocol/modules';
import { encodePacket, type Packet } from '@shared/protocol/packet';
import type { Thruster } from '@shared/vehicle/vehicle';
import { Bus, type Exchange } from './bus';
import type { Actuation, Driver } from './driver';
import { Lights } from './lights';

/** On a link that loses one reply in fifty, three misses in a row come by chance about once an hour. */
const MISSES_TO_SILENCE = 5;
/** Waiting for a silent node holds up every other thruster, so it is asked only this often. */
const RETRY_INTERVAL = 1;

/** Mission Specialist modules: one multicast command for all thrusters, answered by each node in turn. */
export class M5Driver implements Driver {
  readonly bus = new Bus((reply, now) => this.onReply(reply, now));
  readonly meter = this.bus.meter;
  readonly identity = {};
  readonly registers = {};
  readonly ready = true;
  modules: Record<string, ModuleReport | null | undefined> = {};
  sentPowers: number[];

  private readonly polls: { misses: number; askedAt: number }[];
  private readonly lights: Lights;

  constructor(
    public thrusters: readonly Thruster[],
    lightNodes: readonly number[],
  ) {
    this.lights = new Lights(lightNodes, this.bus);
    this.sentPowers = thrusters.map(() => 0);
    this.polls = thrusters.map(() => ({ misses: 0, askedAt: -1e9 }));
  }

  get silentLights(): number[] {
    return this.lights.silent;
  }

  restart(now: number): void {
    this.bus.restart(now);
    this.modules = {};
    for (const poll of this.polls) poll.misses = 0;
  }

  receive(bytes: Uint8Array, now: number): void {
    this.bus.receive(bytes, now);
  }

  dueAt(urgent: boolean): number {
    return this.bus.dueAt(urgent);
  }

  poll(now: number, urgent: boolean, actuate: () => Actuation): Uint8Array | undefined {
    return this.bus.poll(now, urgent, () => this.flight(actuate(), now));
  }

  stopBytes(): Uint8Array {
    return encodePacket(
      propulsionRequest(this.byMotor(this.thrusters.map(() => 0)), this.thrusters[0]!.node),
    );
  }

  private flight({ powers, precise, rest, accessories }: Actuation, now: number): Exchange {
    this.sentPowers = powers;
    this.lights.set(accessories.lights, !precise && powers.every((power) => power === 0), now);

    const turns = this.polls.map(
      ({ misses, askedAt }) => askedAt + (misses >= MISSES_TO_SILENCE ? RETRY_INTERVAL : 0),
    );
    const index = turns.indexOf(Math.min(...turns));
    const poll = this.polls[index]!;
    const { id, node } = this.thrusters[index]!;
    poll.askedAt = now;
    return {
      request: propulsionRequest(this.byMotor(powers), node),
      replyNode: node,
      rest,
      optional: this.modules[id] === null,
      done: (reply, at) => {
        poll.misses = reply ? 0 : poll.misses + Number(this.meter.othersAnswer(at));
        if (poll.misses >= MISSES_TO_SILENCE) this.modules[id] = null;
      },
    };
  }

  private byMotor(powers: readonly number[]): number[] {
    const motors = Array<number>(1 + Math.max(...this.thrusters.map(({ output }) => output))).fill(0);
    this.thrusters.forEach(
      ({ output, reversed }, i) => (motors[output] = reversed ? 0 - powers[i]! : powers[i]!),
    );
    return motors;
  }

  private onReply(reply: Packet, now: number): void {
    const thruster = this.thrusters.find(({ node }) => node === reply.id);
    const report = thruster && decodeModuleReport(reply);
    if (!report) return;
    this.modules[thruster.id] = report;
    this.meter.heard(now);
  }
}

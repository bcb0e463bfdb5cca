import { concatBytes } from '@shared/bytes';
import { clamp } from '@shared/maths/scalar';
import { wireTime } from '@shared/protocol/framing';
import { encodePacket, READ_FLAG, type Packet } from '@shared/protocol/packet';
import { PacketParser } from '@shared/protocol/parser';
import { answers, expectsReply } from '@shared/protocol/requests';
import { LinkMeter } from './link-meter';
import { Pace } from './pace';

export interface Exchange {
  /** Sent first, and never answered. */
  preamble?: Packet[];
  request: Packet;
  /** The node that answers a request to a group. */
  replyNode?: number;
  /** Called once: with the reply, or with nothing when none came or none was asked for. */
  done?: (reply: Packet | undefined, now: number) => void;
  /** Silence is an answer, as in a scan, and is not counted as an error. */
  optional?: boolean;
  /** Seconds for which only an urgent flight exchange follows this one. */
  rest?: number;
}

/** USB adapters deliver up to 16 ms late each way; a serial server may take longer. */
const SHORTEST_WAIT = 0.04;
const LONGEST_WAIT = 0.12;
const LATEST_REPLY = 1;
const LONGEST_REPLY = 320;
const MAX_ERRANDS = 256;
const MAX_EXCHANGE_RATE = 100;

/** A half-duplex bus: one request at a time, with flight exchanges and errands taking turns. */
export class Bus {
  readonly meter = new LinkMeter();
  private readonly pace = new Pace(1 / MAX_EXCHANGE_RATE);
  private readonly errands: Exchange[] = [];
  private parser = new PacketParser();
  private pending: (Exchange & { sentAt: number; isFlight: boolean }) | undefined;
  private busyUntil = -Infinity;
  private errandsTurn = false;
  private misses = 0;
  /** The last requests that were given up on, and may yet be answered. */
  private overdue: (Exchange & { sentAt: number })[] = [];

  /** `onReply` hears every sound response, asked for or late. */
  constructor(private readonly onReply: (reply: Packet, now: number) => void) {}

  restart(now: number): void {
    this.parser = new PacketParser();
    this.finish(undefined, now);
    for (const errand of this.errands.splice(0)) errand.done?.(undefined, now);
    this.errandsTurn = false;
  }

  /** Slips a request in between flight exchanges. */
  enqueue(errand: Exchange, now: number): void {
    if (this.errands.length < MAX_ERRANDS) this.errands.push(errand);
    else errand.done?.(undefined, now);
  }

  receive(bytes: Uint8Array, now: number): void {
    this.deliver(this.parser.push(bytes), now);
  }

  dueAt(urgent: boolean): number {
    return this.pending || this.takesErrand(urgent)
      ? this.busyUntil
      : Math.max(this.busyUntil, this.pace.dueAt(urgent));
  }

  poll(now: number, urgent: boolean, nextFlight: () => Exchange): Uint8Array | undefined {
    if (now < this.busyUntil) return undefined;
    if (this.pending) this.giveUp(now);
    if (this.takesErrand(urgent)) return this.send(this.errands.shift()!, false, now);
    if (now < this.pace.dueAt(urgent)) return undefined;
    const exchange = nextFlight();
    this.pace.spend(now, exchange.rest);
    return this.send(exchange, true, now);
  }

  private takesErrand(urgent: boolean): boolean {
    return this.errandsTurn && !urgent && this.errands.length > 0;
  }

  private send(exchange: Exchange, isFlight: boolean, now: number): Uint8Array {
    const { preamble = [], request, replyNode, done, optional } = exchange;
    const bytes = concatBytes([...preamble, request].map(encodePacket));
    this.errandsTurn = isFlight;
    this.busyUntil = now + wireTime(bytes.length);
    if (replyNode === undefined && !expectsReply(request)) {
      done?.(undefined, now);
      return bytes;
    }
    this.pending = { request, replyNode, done, optional, sentAt: now, isFlight };
    // Waiting longer after each miss finds the pace of a slow link, without slowing a quick one that drops a reply.
    const patience = clamp(
      3 * (this.meter.roundTrip || 0),
      SHORTEST_WAIT * (1 + this.misses / 2),
      LONGEST_WAIT,
    );
    this.busyUntil +=
      Math.min(patience, LONGEST_WAIT) + (request.flags >= READ_FLAG ? wireTime(LONGEST_REPLY) : 0);
    return bytes;
  }

  private giveUp(now: number): void {
    // A cut reply may be hiding a whole one behind it.
    this.deliver(this.parser.flush(), now);
    if (!this.pending) return;
    if (!this.pending.optional) {
      this.meter.errors++;
      this.misses++;
      this.overdue = [...this.overdue, this.pending].filter(({ sentAt }) => now - sentAt < LATEST_REPLY);
    }
    this.finish(undefined, now);
  }

  /** Requests are dropped here, which is all that an adapter's echo needs. */
  private deliver(packets: Packet[], now: number): void {
    for (const packet of packets) {
      if (packet.kind !== 'response') continue;
      this.onReply(packet, now);
      const { pending } = this;
      if (!pending || !answers(packet, pending.request, pending.replyNode)) {
        this.creditLate(packet, now);
        continue;
      }
      if (pending.isFlight) this.meter.timed(now - pending.sentAt);
      this.misses = 0;
      this.finish(packet, now);
    }
  }

  /** A reply that a busy computer held up is no fault of the link. */
  private creditLate(reply: Packet, now: number): void {
    const index = this.overdue.findIndex(
      ({ request, replyNode, sentAt }) => now - sentAt < LATEST_REPLY && answers(reply, request, replyNode),
    );
    if (index < 0) return;
    this.overdue.splice(index, 1);
    this.meter.errors--;
  }

  private finish(reply: Packet | undefined, now: number): void {
    const { pending } = this;
    this.pending = undefined;
    this.busyUntil = now;
    pending?.done?.(reply, now);
  }
}

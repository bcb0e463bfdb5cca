import { lightRequest } from '@shared/protocol/modules';
import { NO_REPLY } from '@shared/protocol/packet';
import type { Bus } from './bus';

const REPEAT_INTERVAL = 1;
const MISSES_TO_SILENCE = 3;
const RETRY_INTERVAL = 5;

/** LED modules. Waiting for one that is missing would hold up the thrusters, so they answer only while those rest. */
export class Lights {
  private readonly lamps: { node: number; misses: number; askedAt: number }[];
  private sent = { level: NaN, at: -Infinity };

  constructor(
    nodes: readonly number[],
    private readonly bus: Bus,
  ) {
    this.lamps = nodes.map((node) => ({ node, misses: 0, askedAt: -Infinity }));
  }

  get silent(): number[] {
    return this.lamps.filter(({ misses }) => misses >= MISSES_TO_SILENCE).map(({ node }) => node);
  }

  set(level: number, thrustersRest: boolean, now: number): void {
    if (level === this.sent.level && now - this.sent.at < REPEAT_INTERVAL) return;
    this.sent = { level, at: now };
    for (const lamp of this.lamps) {
      const request = lightRequest(lamp.node, level);
      const interval = lamp.misses >= MISSES_TO_SILENCE ? RETRY_INTERVAL : REPEAT_INTERVAL;
      if (!thrustersRest || now - lamp.askedAt < interval) {
        this.bus.enqueue({ request: { ...request, flags: NO_REPLY } }, now);
        continue;
      }
      lamp.askedAt = now;
      const done = (reply: unknown, at: number) =>
        (lamp.misses = reply ? 0 : lamp.misses + Number(this.bus.meter.othersAnswer(at)));
      this.bus.enqueue({ request, done, optional: true }, now);
    }
  }
}

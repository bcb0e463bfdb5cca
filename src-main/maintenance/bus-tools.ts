import { toHex } from '@shared/bytes';
import type { BusDevice, MonitorReport } from '@shared/contract/maintenance';
import { UserError } from '@shared/errors';
import { round } from '@shared/maths/scalar';
import { describePacket, summarisePacket } from '@shared/protocol/describe';
import { FRAMINGS } from '@shared/protocol/framing';
import { DEVICE_TYPES, responseBody } from '@shared/protocol/packet';
import { PacketParser } from '@shared/protocol/parser';
import { detect, read, setGroupId, setNodeId, type Target } from '@shared/protocol/requests';
import type { Transact } from './registers';

const KEPT_CHUNKS = 6000;
const SHOWN_PACKETS = 40;
const NODES = Array.from({ length: 127 }, (_, i) => i + 1);

type Direction = 'sent' | 'received';

/** The last half minute of bus traffic. It is decoded only when somebody looks. */
export class BusMonitor {
  private chunks: { at: number; direction: Direction; bytes: Uint8Array }[] = [];

  add(direction: Direction, bytes: Uint8Array, at: number): void {
    if (this.chunks.push({ at, direction, bytes: new Uint8Array(bytes) }) > 1.2 * KEPT_CHUNKS)
      this.chunks = this.chunks.slice(-KEPT_CHUNKS);
  }

  /** Covers about the last five seconds. */
  report(): MonitorReport {
    const parsers = { sent: new PacketParser(), received: new PacketParser() };
    const recent = this.chunks.slice(-1000);
    // Starting at a request keeps half of a reply from being counted as damage.
    const chunks = recent.slice(
      Math.max(
        0,
        recent.findIndex(({ direction }) => direction === 'sent'),
      ),
    );
    const packets = chunks
      .flatMap(({ at, direction, bytes }) =>
        parsers[direction].push(bytes).map((packet) => ({ at, direction, packet })),
      )
      .slice(-SHOWN_PACKETS);
    const { damagedPackets, skippedBytes } = parsers.received;
    return {
      packets: packets.map(({ at, direction, packet }, i) => {
        const [summary, fields] = summarisePacket(describePacket(packet));
        return { gapMs: round(1000 * (at - (packets[i - 1]?.at ?? at)), 1), direction, summary, fields };
      }),
      damagedPackets,
      skippedBytes,
    };
  }

  /** Hex text that `leadline decode` reads. */
  capture(): string {
    const start = this.chunks[0]?.at ?? 0;
    const lines = this.chunks.map(
      ({ at, direction, bytes }) => `${toHex(bytes, ' ')} # ${(at - start).toFixed(4)} s ${direction}\n`,
    );
    return `# Leadline bus capture, format 1, ${new Date().toISOString()}\n${lines.join('')}`;
  }
}

/** Asks each node in each framing. Node 0 is left out: servos on the bus would take it as theirs. */
export async function scanBus(
  transact: Transact,
  signal: AbortSignal,
  progress: (share: number) => void,
): Promise<BusDevice[]> {
  const found = [];
  for (const id of NODES) {
    for (const { name: framing } of Object.values(FRAMINGS)) {
      signal.throwIfAborted();
      const reply = await transact(detect({ framing, id }));
      if (!reply) continue;
      const { deviceType } = responseBody(reply);
      found.push({
        framing,
        id,
        type:
          Object.entries(DEVICE_TYPES).find(([, code]) => code === deviceType)?.[0] ?? `type ${deviceType}`,
      });
    }
    progress(id / NODES.length);
  }
  return found;
}

export async function setBusId(
  transact: Transact,
  target: Target,
  kind: 'node' | 'group',
  id: number,
): Promise<void> {
  if (target.id > 127) throw new UserError('Set the id of one node at a time.');
  if (kind === 'node' && id === 0)
    throw new UserError('Node 0 is not used: servos on the bus would take it as theirs.');
  if (kind === 'node' && id !== target.id && (await transact(detect({ ...target, id }))))
    throw new UserError(`Another device is already node ${id}.`);
  await transact((kind === 'node' ? setNodeId : setGroupId)(target, id));
  const reply = await transact(
    read(kind === 'node' ? { ...target, id } : target, FRAMINGS[target.framing].special[`${kind}Id`], 1),
  );
  if (!reply || responseBody(reply).data[0] !== id)
    throw new UserError(`The write failed: the ${kind} id did not read back as ${id}.`);
}

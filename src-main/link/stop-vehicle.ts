import { setTimeout as sleep } from 'node:timers/promises';
import { PacketParser } from '@shared/protocol/parser';
import { openVehiclePort, type VehiclePort } from '../ports/open-port';
import { REPLIES_TO_CONFIRM } from './stop-witness';

const REPEAT_MS = 40;
/** A port is held for so many repeats. ROS takes a moment to join a new publisher to its subscribers, so it gets them all. */
const REPEATS = 25;
/** A silent port is then left free for longer than a console takes to try it again. */
const FREE_MS = 600;

/** Sends zero thrust, with no flight step, until the vehicle confirms it or `isOver`. Returns whether it confirmed. */
export async function stopVehicle(
  at: VehiclePort,
  stop: Uint8Array,
  isOver: () => boolean,
): Promise<boolean> {
  while (!isOver()) {
    const parser = new PacketParser();
    let replies = 0;
    const port = await openVehiclePort(at, {
      data: (bytes) => (replies += parser.push(bytes).filter(({ kind }) => kind === 'response').length),
      closed: () => {},
    }).catch(() => undefined);
    for (let sent = 0; port && sent < REPEATS && replies < REPLIES_TO_CONFIRM && !isOver(); sent++) {
      port.write(stop);
      await sleep(REPEAT_MS);
    }
    const confirmed = replies >= REPLIES_TO_CONFIRM || (!isOver() && (await port?.deliver?.(stop)));
    await port?.close();
    if (confirmed) return true;
    await sleep(port && !isOver() ? FREE_MS : REPEAT_MS);
  }
  return false;
}

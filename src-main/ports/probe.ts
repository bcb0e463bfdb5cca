import { UserError } from '@shared/errors';
import { compassDegrees, round } from '@shared/maths/scalar';
import { encodePacket, responseBody, type Packet } from '@shared/protocol/packet';
import { PacketParser } from '@shared/protocol/parser';
import { decodeConfiguration, decodeReadings, firmwareOf, PRO4 } from '@shared/protocol/pro4';
import { answers, detect, read, readConfiguration } from '@shared/protocol/requests';
import { monotonic } from '../system/clock';
import { openBusPort } from './open-port';

const REPLY_TIMEOUT_MS = 250;

export const silentBusAdvice = (address: string): string =>
  `No reply from a vehicle on ${address}. Check its power, the tether, and that this is the right port.`;

type Ask = (request: Packet, tries: number) => Promise<{ reply: Packet; roundTrip: number }>;

/** Opens the port for as long as `talk` takes, and releases it at once. */
async function converse<T>(address: string, talk: (ask: Ask) => Promise<T>): Promise<T> {
  const parser = new PacketParser();
  let hear: (packets: Packet[]) => void = () => {};
  const port = await openBusPort(address, { data: (bytes) => hear(parser.push(bytes)), closed: () => {} });
  const ask: Ask = async (request, tries) => {
    const sentAt = monotonic();
    port.write(encodePacket(request));
    const reply = await new Promise<Packet | undefined>((resolve) => {
      const pick = (packets: Packet[]) => packets.find((packet) => answers(packet, request));
      const timer = setTimeout(() => resolve(pick(parser.flush())), REPLY_TIMEOUT_MS);
      hear = (packets) => {
        if (!pick(packets)) return;
        clearTimeout(timer);
        resolve(pick(packets));
      };
    });
    if (reply) return { reply, roundTrip: monotonic() - sentAt };
    if (tries > 1) return ask(request, tries - 1);
    throw new UserError(
      parser.skippedBytes > 0
        ? `${address} answers, but not as a PRO4 at 115200 baud. Check the port and the wiring.`
        : silentBusAdvice(address),
    );
  };
  return talk(ask).finally(() => port.close());
}

/** Whether a PRO4 answers there. */
export const answersAt = (address: string): Promise<boolean> =>
  converse(address, (ask) => ask(detect(PRO4), 2)).then(
    () => true,
    () => false,
  );

/** Identifies the vehicle and reads its state. It writes to no register. */
export function probe(address: string) {
  return converse(address, async (ask) => {
    await ask(detect(PRO4), 6);
    const configuration = decodeConfiguration(
      responseBody((await ask(readConfiguration(PRO4), 6)).reply).data,
    );
    const registers = decodeReadings((await ask(read(PRO4, 0), 6)).reply);
    if (registers?.headingDeg === undefined) throw new UserError(`The device on ${address} is not a PRO4.`);
    const { roundTrip } = await ask(detect(PRO4), 6);
    const { pitchDeg, rollDeg, pressureMbar, waterTempC, humidityPercent, tetherVolts, runTimeS } = registers;
    return {
      serialNumber: configuration?.serialNumber ?? null,
      firmware: firmwareOf(registers) ?? null,
      headingDeg: round(compassDegrees(registers.headingDeg), 1),
      ...{ pitchDeg, rollDeg, pressureMbar, waterTempC, humidityPercent, tetherVolts, runTimeS },
      roundTripMs: round(1000 * roundTrip, 1),
      boards: configuration?.boards,
    };
  });
}

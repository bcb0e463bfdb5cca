import { readPlace } from '@shared/contract/position';
import type { Settings } from '@shared/contract/settings';
import { UserError } from '@shared/errors';
import { parseAddress } from '@shared/instruments/address';
import { SURVEY_PORT, surveySentence } from '@shared/navigation/survey-sentences';
import { differs, type Context } from '../context/context';
import { Link } from '../ports/link';
import type { PortOpener } from '../ports/port';
import { openSerial } from '../ports/serial-port';
import { openTcp } from '../ports/tcp-port';
import { sendUdp } from '../ports/udp-port';
import { SerialQueue } from '../system/serial-queue';
import { obstacleTo } from './obstacle';

/** With its start and stop bits, and some slack so that the wire never falls behind. */
const BITS_PER_BYTE = 11;

/** Sends NMEA to survey software, at the address that the user gave, and reconnects without end. */
export class SurveyOutput {
  private link: Link | undefined;
  private timer: NodeJS.Timeout | undefined;
  private baud = Infinity;
  private readonly changes = new SerialQueue();

  constructor(private readonly context: Context) {
    const route = ({ nmeaOut, connection }: Settings) => [nmeaOut.address, connection];
    context.settings.on('change', (now, before) => differs(route(now), route(before)) && void this.update());
    void this.update();
  }

  /** Resolves once the last port has been let go. */
  update(address = this.context.settings.current.nmeaOut.address): Promise<void> {
    return this.changes.run(async () => {
      const say = (problem?: string) =>
        this.context.published.alarm(
          'nmea-out',
          'caution',
          problem && `NMEA output: ${problem} Its address is in Setup, under Navigation.`,
        );
      clearTimeout(this.timer);
      await this.link?.close();
      say();
      this.link = address ? new Link(this.opener(address)).on('down', say).on('open', say) : undefined;
      if (this.link) this.send();
    });
  }

  private opener(text: string): PortOpener {
    return async (listener) => {
      const obstacle = obstacleTo(SURVEY_PORT, text, this.context.settings.current.connection);
      if (obstacle) throw new UserError(obstacle);
      const address = parseAddress(text, SURVEY_PORT);
      if (address.transport === 'http')
        throw new UserError('It goes to a serial port, tcp:// or udp://, and not over HTTP.');
      this.baud = address.transport === 'serial' ? address.baud : Infinity;
      if (address.transport === 'serial') return openSerial(address.path, listener, address.baud);
      return (address.transport === 'udp' ? sendUdp : openTcp)(
        { host: address.host, port: address.port },
        listener,
      );
    };
  }

  private send(): void {
    const { sentences, rateHz } = this.context.settings.current.nmeaOut;
    const { read } = this.context.published;
    const moment = { utcMs: Date.now(), read, place: readPlace(read) };
    // With no reading at all, silence is what tells the surveyor.
    const live = Number.isFinite(read('heading')) || Number.isFinite(read('depth')) || moment.place;
    const bytes = Buffer.from(live ? sentences.map((name) => surveySentence(name, moment)).join('') : '');
    if (bytes.length > 0) this.link?.write(bytes);
    this.timer = setTimeout(
      () => this.send(),
      1000 * Math.max(1 / rateHz, (BITS_PER_BYTE * bytes.length) / this.baud),
    );
  }
}

import type { FlightStatus } from '@shared/contract/flight';
import { UserError } from '@shared/errors';
import type { Driver } from '../drivers/driver';
import type { Alarms } from './alarms';
import { INPUT_DISARM, INPUT_EXPIRY, type Pilot } from './pilot';

export const LINK_TIMEOUT = 1;
/** Arming asks for better than a link that is just short of lost. */
const LINK_FRESH = 0.3;

/** Whether the vehicle may move. Nothing but `arm` makes it so, and no file or setting calls that. */
export class Safety {
  link: FlightStatus['link'] = 'searching';
  private isArmed = false;
  private connectedAt = -Infinity;
  /** Why the vehicle was disarmed, while it may not have heard. */
  private unheardFault: string | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly pilot: Pilot,
    private readonly alarms: Alarms,
  ) {}

  get armed(): boolean {
    return this.isArmed;
  }

  arm(now: number): void {
    const { pilot } = this;
    if (this.link !== 'live' || now - this.driver.meter.lastReplyAt > LINK_FRESH)
      throw new UserError('Cannot arm: there is no link to the vehicle.');
    if (pilot.silence(now) >= INPUT_EXPIRY)
      throw new UserError(
        'Cannot arm: no input from the controller. Connect it, or choose the keyboard and touch.',
      );
    if (!pilot.centred || pilot.awaitingCentre) throw new UserError('Cannot arm: centre the sticks first.');
    this.isArmed = true;
  }

  /** With a `fault`, tells the pilot why. */
  disarm(fault?: string): void {
    if (fault && this.isArmed) {
      this.unheardFault = this.link === 'live' ? undefined : fault;
      const doubt = this.unheardFault
        ? ' The thrusters may run on until the link is back: keep hands clear.'
        : ' Mend that, and arm again.';
      this.alarms.raise('disarmed', 'alarm', `Disarmed: ${fault}.${doubt}`);
    }
    this.isArmed = false;
  }

  /** Takes back the warning that the thrusters may run on, once it is no longer so. */
  retractDoubt(): void {
    const { alarms, unheardFault } = this;
    if (!unheardFault || this.link !== 'live') return;
    if (alarms.has('disarmed'))
      alarms.raise('disarmed', 'alarm', `Disarmed: ${unheardFault}. The link is back, so you can arm again.`);
    this.unheardFault = undefined;
  }

  /** Replies from before a reconnect say nothing about the new connection. */
  forgetLink(now: number): void {
    this.connectedAt = now;
    if (this.link === 'live') this.link = 'lost';
  }

  /** Returns the fault for which an armed vehicle must be disarmed, if there is one. */
  check(now: number): string | undefined {
    const { driver, pilot, alarms } = this;
    const { lastReplyAt } = driver.meter;
    const heard = now - lastReplyAt < LINK_TIMEOUT && lastReplyAt > this.connectedAt;
    if (heard && driver.ready) this.link = 'live';
    else if (this.link === 'live' || this.link === 'lost') this.link = 'lost';
    else this.link = heard || driver.identity.configuration ? 'identifying' : 'searching';

    alarms.set(
      'link',
      'alarm',
      this.link === 'lost' && 'Link lost. Check the tether and the power; Leadline keeps trying.',
    );
    alarms.set(
      'input',
      'alarm',
      this.isArmed &&
        pilot.silence(now) >= INPUT_EXPIRY &&
        'No input from the controller. Pilot thrust is zero. Click the window, or check the controller.',
    );
    if (!this.isArmed) return undefined;
    if (this.link !== 'live') return `no reply from the vehicle for ${LINK_TIMEOUT} s`;
    return pilot.silence(now) >= INPUT_DISARM
      ? `no input from the controller for ${INPUT_DISARM} s`
      : undefined;
  }
}

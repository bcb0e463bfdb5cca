import type { Check, ChecklistState } from '@shared/contract/state';
import { differs, type Context } from '../context/context';
import { monotonic } from '../system/clock';
import type { VehicleLink } from './vehicle-link';

const CHECK_MS = 1000;
const ENOUGH_DISK_BYTES = 2e9;
const INPUT_PATIENCE = 1;

/** The pre-dive and post-dive lists: what the console checks itself, and what the pilot has ticked. */
export class Checklist {
  private readonly timer = setInterval(() => this.update({}), CHECK_MS);
  private input = { device: '', at: -Infinity };

  constructor(
    private readonly context: Context,
    vehicleLink: VehicleLink,
  ) {
    context.clients.on('input', ({ device }) => (this.input = { device, at: monotonic() }));
    vehicleLink.on('session', () => this.update({ preDive: [], postDive: [] }));
  }

  tick(list: 'preDive' | 'postDive', item: string, done: boolean): void {
    const ticked = this.context.published.state.checklist[list];
    this.update({
      [list]: this.context.settings.current.checklists[list].filter((each) =>
        each === item ? done : ticked.includes(each),
      ),
    });
  }

  close(): void {
    clearInterval(this.timer);
  }

  /** Why arming is refused, where the user has asked for that. */
  veto(): string | undefined {
    const { blockArming, preDive } = this.context.settings.current.checklists;
    if (!blockArming) return undefined;
    const failed = this.automatic()
      .filter(({ ok }) => !ok)
      .map(({ label }) => label);
    const open = [
      ...failed,
      ...preDive.filter((item) => !this.context.published.state.checklist.preDive.includes(item)),
    ];
    return open.length > 0
      ? `the pre-dive checklist is not complete (${open[0]}${open.length > 1 ? `, and ${open.length - 1} more` : ''})`
      : undefined;
  }

  private update(change: Partial<ChecklistState>): void {
    const { published } = this.context;
    const checklist = { ...published.state.checklist, automatic: this.automatic(), ...change };
    if (differs(checklist, published.state.checklist)) published.set({ checklist });
  }

  private automatic(): Check[] {
    const { flight, video, recording, vehicle } = this.context.published.state;
    const { freeBytes = NaN } = recording;
    const { humidityLimitPercent, lowVolts } = this.context.settings.current.alarms;
    const humidity = 100 * this.context.published.read('humidity');
    const volts = this.context.published.read('tetherVoltage');
    const reading = (value: number, unit: string) =>
      Number.isNaN(value) ? 'no reading' : `${Math.round(value)} ${unit}`;
    const steered = monotonic() - this.input.at < INPUT_PATIENCE;
    const isPro4 = vehicle.vehicle.driver === 'pro4';
    return [
      { label: 'Link', ok: flight?.link === 'live', detail: flight?.link ?? 'not connected' },
      ...(isPro4
        ? [{ label: 'Humidity', ok: humidity < humidityLimitPercent, detail: reading(humidity, '%') }]
        : []),
      ...(isPro4 || volts > 0
        ? [{ label: 'Voltage', ok: volts >= lowVolts, detail: reading(volts, 'V') }]
        : []),
      {
        label: 'Controller',
        ok: steered,
        detail: steered ? this.input.device.replace(/ #.*/, '') : 'no input',
      },
      { label: 'Video', ok: video.phase === 'live', detail: video.phase },
      { label: 'Disk', ok: freeBytes > ENOUGH_DISK_BYTES, detail: `${reading(freeBytes / 1e9, 'GB')} free` },
    ];
  }
}

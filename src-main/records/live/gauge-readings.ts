import { setTimeout as sleep } from 'node:timers/promises';
import type { Asked } from '@shared/contract/commands';
import { UserError } from '@shared/errors';
import type { Measurement } from '@shared/inspection/readings';
import { Steadiness } from '@shared/inspection/steady';
import { isGauge } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import type { Context } from '../../context/context';
import type { Instruments } from '../../instruments/instruments';
import { monotonic } from '../../system/clock';
import type { Press } from '../findings';
import type { JobInHand } from './job-in-hand';
import type { RemoteRecords } from '../records';

/** A press waits so many seconds for a reading to settle. */
const PATIENCE = 3;
const LOOK_MS = 100;
const NO_DIVE = 'There is no dive to keep a reading in. Connect to a vehicle, or type it in a replay.';

/** Readings that are kept with a dive: from a gauge, or typed. */
export class GaugeReadings {
  private readonly gauges = new Map<string, Steadiness>();
  private taking: Promise<string> | undefined;

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly job: JobInHand,
    instruments: Instruments,
  ) {
    instruments.on('heard', (id, heard) => {
      if (!this.gauges.has(id)) this.gauges.set(id, new Steadiness());
      this.gauges.get(id)!.hear(heard, monotonic());
    });
  }

  /** A second press while the first waits is the same press. */
  take(): Promise<string> {
    return (this.taking ??= this.takeSteady().finally(() => (this.taking = undefined)));
  }

  async type({ measurement, at }: Asked<'typeReading'>): Promise<string> {
    return this.keep([measurement], at ?? (await this.job.press(NO_DIVE)), true);
  }

  /** From every gauge that is touching. It is of the part that the pilot was at when pressing. */
  private async takeSteady(): Promise<string> {
    const gauges = this.context.instruments().filter(({ kind }) => isGauge(KINDS[kind]));
    if (gauges.length === 0)
      throw new UserError('No gauge is in use. Add one in Setup, or type the reading under Controls, Job.');
    const moment = await this.job.press(NO_DIVE);
    const pressedAt = monotonic();
    for (;;) {
      const states = gauges.map(({ id }) => this.gauges.get(id)?.read(monotonic()) ?? 'none');
      const steady = states.filter((state) => typeof state === 'object');
      const late = monotonic() - pressedAt > PATIENCE;
      if (steady.length > 0 && (late || !states.includes('unsteady')))
        return this.keep(steady, moment, false);
      if (late)
        throw new UserError(
          states.includes('unsteady')
            ? 'The reading is not steady. Hold the probe still, and press again.'
            : 'The gauge has no reading. Put the probe on the metal, and press again.',
        );
      await sleep(LOOK_MS);
    }
  }

  private keep(
    measurements: Measurement[],
    at: Press | Asked<'addFinding'>,
    typed: boolean,
  ): Promise<string> {
    const { units } = this.context.settings.current;
    return this.records.findings.addReadings({ measurements, typed, units }, at);
  }
}

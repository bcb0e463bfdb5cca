import { setTimeout as sleep } from 'node:timers/promises';
import type { Asked } from '@shared/contract/commands';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import { judge, judgementText, valueText, whereaboutsOf } from '@shared/inspection/readings';
import type { Measurement, Whereabouts } from '@shared/inspection/readings';
import { Steadiness } from '@shared/inspection/steady';
import { isGauge } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import type { Context } from '../context/context';
import type { Instruments } from '../instruments/instruments';
import type { LiveLog } from '../log/live-log';
import { monotonic } from '../system/clock';
import type { JobInHand } from './job-in-hand';
import type { RemoteRecords } from './records';

/** A press waits so many seconds for a reading to settle. */
const PATIENCE = 3;
const LOOK_MS = 100;

/** Readings that are kept with a dive: from a gauge, or typed. */
export class GaugeReadings {
  private readonly gauges = new Map<string, Steadiness>();
  private taking: Promise<string> | undefined;

  constructor(
    private readonly context: Context,
    private readonly records: RemoteRecords,
    private readonly log: LiveLog,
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
    const moment = at ? { dive: at.dive, where: await this.records.findings.whereabouts(at) } : this.now();
    return this.keep([measurement], moment, true);
  }

  edit(edit: Asked<'editReading'>): Promise<void> {
    return this.job.after(this.records.findings.editReading(edit));
  }

  private now(): { dive: string; where: Whereabouts } {
    const { published, settings } = this.context;
    const log = this.log.current;
    const { dive } = published.state;
    if (!log || !dive)
      throw new UserError(
        'There is no dive to keep a reading in. Connect to a vehicle, or type it in a replay.',
      );
    const { read } = published;
    const time = monotonic() - log.data.startedAt;
    return { dive, where: whereaboutsOf(time, read, readPlace(read), settings.current.inspection.part) };
  }

  /** From every gauge that is touching. It is of the part that the pilot was at when pressing. */
  private async takeSteady(): Promise<string> {
    const gauges = this.context.instruments().filter(({ kind }) => isGauge(KINDS[kind]));
    if (gauges.length === 0)
      throw new UserError('No gauge is in use. Add one in Setup, or type the reading under Controls, Job.');
    const moment = this.now();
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

  private async keep(
    measurements: Measurement[],
    { dive, where }: { dive: string; where: Whereabouts },
    typed: boolean,
  ): Promise<string> {
    const { published, settings } = this.context;
    if (dive === published.state.dive) await this.job.claim();
    const readings = measurements.map((measurement) => ({
      ...measurement,
      ...where,
      ...(typed && { typed }),
    }));
    await this.job.after(this.records.findings.addReadings({ dive, readings }));
    const { chosenJob } = published.state;
    const job = chosenJob?.part?.name === where.part && dive === published.state.dive ? chosenJob : null;
    const words = measurements.map((each) =>
      [
        `${each.name} ${valueText(each, settings.current.units)}`,
        job && judgementText(judge(each, job, job.part?.nominalMm)),
      ]
        .filter(Boolean)
        .join(', '),
    );
    return `Kept${where.part ? ` for ${where.part}` : ''}: ${words.join('; ')}.`;
  }
}

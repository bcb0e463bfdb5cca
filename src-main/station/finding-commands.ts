import { setTimeout as sleep } from 'node:timers/promises';
import type { Handlers } from '@shared/contract/commands';
import type { FINDING_COMMANDS } from '@shared/contract/job-commands';
import { readPlace } from '@shared/contract/position';
import { UserError } from '@shared/errors';
import {
  judge,
  judgementText,
  valueText,
  whereaboutsOf,
  type Measurement,
  type Whereabouts,
} from '@shared/inspection/readings';
import { Steadiness } from '@shared/inspection/steady';
import { isGauge } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import { monotonic } from '../system/clock';
import type { DiveCommands } from './dive-commands';
import type { InstrumentCommands } from './instrument-commands';
import type { JobCommands } from './job-commands';
import type { MediaCommands } from './media-commands';
import type { Context } from './wiring/context';
import type { VehicleLink } from './wiring/vehicle-link';

/** A press waits so many seconds for a reading to settle. */
const PATIENCE = 3;
const LOOK_MS = 100;

/** What is said of markers, and the readings of gauges. */
export class FindingCommands {
  private readonly gauges = new Map<string, Steadiness>();
  private taking: Promise<string> | undefined;

  readonly handlers: Handlers<typeof FINDING_COMMANDS> = {
    inspectDive: ({ dive }) => this.dives.archive.jobs('inspectDive', dive),
    addFinding: (command) => this.withStill(this.findings('add', command)),
    drawFinding: (command) => this.withStill(this.findings('draw', command)),
    editFinding: (command) => this.jobs.after(this.findings('edit', command)),
    editReading: (command) => this.jobs.after(this.findings('editReading', command)),
    // A second press while the first waits is the same press.
    takeReading: () => (this.taking ??= this.take().finally(() => (this.taking = undefined))),
    typeReading: async ({ measurement, at }) =>
      this.keep(
        [measurement],
        at ? { dive: at.dive, where: await this.findings('whereabouts', at) } : this.now(),
        true,
      ),
  };

  constructor(
    private readonly context: Context,
    private readonly vehicleLink: VehicleLink,
    private readonly dives: DiveCommands,
    private readonly jobs: JobCommands,
    private readonly media: MediaCommands,
    instruments: InstrumentCommands,
  ) {
    instruments.on('heard', (id, heard) => {
      if (!this.gauges.has(id)) this.gauges.set(id, new Steadiness());
      this.gauges.get(id)!.hear(heard, monotonic());
    });
  }

  private get findings() {
    return this.dives.archive.findings;
  }

  private async withStill<T>(change: Promise<T>): Promise<T> {
    const result = await this.jobs.after(change);
    await this.media.list();
    return result;
  }

  private now(): { dive: string; where: Whereabouts } {
    const [{ log }, { published, settings }] = [this.dives.logging, this.context];
    const { dive } = published.state;
    if (!log || !dive)
      throw new UserError(
        'There is no dive to keep a reading in. Connect to a vehicle, or type it in a replay.',
      );
    const read = (channel: string) => this.vehicleLink.latest(channel);
    return {
      dive,
      where: whereaboutsOf(
        monotonic() - log.data.startedAt,
        read,
        readPlace(read),
        settings.current.inspection.part,
      ),
    };
  }

  /** From every gauge that is touching. It is of the part that the pilot was at when pressing. */
  private async take(): Promise<string> {
    const gauges = this.context.instruments().filter(({ kind }) => isGauge(KINDS[kind]));
    if (gauges.length === 0)
      throw new UserError('No gauge is in use. Add one in Setup, or type the reading under Controls, Job.');
    const [moment, pressedAt] = [this.now(), monotonic()];
    for (;;) {
      const states = gauges.map(({ id }) => this.gauges.get(id)?.read(monotonic()) ?? 'none');
      const [steady, late] = [
        states.filter((state) => typeof state === 'object'),
        monotonic() - pressedAt > PATIENCE,
      ];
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
    if (dive === published.state.dive) await this.jobs.claim();
    const readings = measurements.map((measurement) => ({
      ...measurement,
      ...where,
      ...(typed && { typed }),
    }));
    await this.jobs.after(this.findings('addReadings', { dive, readings }));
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

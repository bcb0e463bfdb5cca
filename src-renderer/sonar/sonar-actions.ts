import { sonarOf, type InstrumentStatus } from '@shared/contract/instruments';
import type { Settings } from '@shared/contract/settings';
import { KINDS } from '@shared/instruments/kinds';
import { clamp, round } from '@shared/maths/scalar';
import { SONAR_RANGES, SONAR_SECTORS } from '@shared/sonar/ping';
import { updateSettings } from '../station/connection';
import { useStation } from '../station/store';
import { toast } from '../station/toast-store';

const GAIN_STEP = 0.1;

export const hasSonar = (): boolean => sonarOf(useStation.getState().instruments) !== undefined;
export const useSonarKind = () => useStation(({ instruments }) => sonarOf(instruments)?.kind);
export const NO_SONAR = { text: 'There is no sonar. Add one in Setup, under Instruments.' };

/** The next of these that is above the present value, or below it. */
const stepped = (steps: readonly number[], present: number, by: number) =>
  (by > 0 ? steps.find((step) => step > present) : steps.findLast((step) => step < present)) ?? present;

/** A multibeam's fan differs with its model and its frequency, so its own pings have the last word. */
export function mostSectorOf({ kind, readings }: InstrumentStatus): number {
  const bearings = readings.find((reading) => reading.type === 'sonar')?.bearingsDeg ?? [];
  return bearings.length > 1 ? bearings.at(-1)! - bearings[0]! : KINDS[kind].sonar!.mostSectorDeg;
}

const STEPS = {
  range: ({ range }, by, { kind }) => {
    const most = KINDS[kind].sonar!.mostRangeM;
    return { range: Math.min(most, stepped(SONAR_RANGES, Math.min(range, most), by)) };
  },
  gain: ({ gain }, by) => ({ gain: clamp(round(gain + by * GAIN_STEP, 2), 0, 1) }),
  sector: ({ sector }, by, head) => ({
    sector: stepped(SONAR_SECTORS, by > 0 ? sector : Math.min(sector, mostSectorOf(head)), by),
  }),
  frequency: ({ frequency }) => ({ frequency: frequency === 'low' ? 'high' : 'low' }),
} satisfies Record<
  string,
  (now: Settings['sonar'], by: number, head: InstrumentStatus) => Partial<Settings['sonar']>
>;

export function stepSonar(what: keyof typeof STEPS, by = 1): unknown {
  const { instruments, settings } = useStation.getState();
  const head = sonarOf(instruments);
  return head ? updateSettings({ sonar: STEPS[what](settings.sonar, by, head) }) : toast(NO_SONAR);
}

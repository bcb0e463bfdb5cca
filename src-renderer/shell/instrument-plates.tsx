import { Radio, TriangleAlert } from 'lucide-react';
import { HEALTH_WORDS, type InstrumentStatus } from '@shared/contract/instruments';
import { judge, judgementText, type Limits } from '@shared/inspection/readings';
import { measurementOf } from '@shared/inspection/steady';
import { describeReading } from '@shared/instruments/describe';
import { isGauge } from '@shared/instruments/kind';
import { KINDS } from '@shared/instruments/kinds';
import { ageText } from '../panels/instrument-health';
import { useUnits } from '../station/store';

/** The job's limits, and the thickness of the part that the pilot is at. */
export type JudgedBy = Limits & { nominalMm?: number };

const MOST_PLATES = 2;

/** Where there are many, those in the same state share a plate, with the greatest age. An alarm names any that is in trouble. */
function platesOf(instruments: readonly InstrumentStatus[], gauges: number): readonly InstrumentStatus[] {
  if (instruments.length + gauges <= MOST_PLATES) return instruments;
  return [...new Set(instruments.map(({ state }) => state))].map((state) => {
    const alike = instruments.filter((instrument) => instrument.state === state);
    const oldest = alike.reduce((a, b) => ((b.age ?? 0) > (a.age ?? 0) ? b : a));
    return alike.length > 1 ? { ...oldest, id: state, label: `${alike.length} instruments` } : oldest;
  });
}

export function InstrumentPlates(props: { instruments: readonly InstrumentStatus[]; job?: JudgedBy }) {
  const { instruments, job } = props;
  const units = useUnits();
  const gauges = instruments.filter(({ kind }) => isGauge(KINDS[kind]));
  const others = platesOf(
    instruments.filter((instrument) => !gauges.includes(instrument)),
    gauges.length,
  );
  return [...gauges, ...others].map(({ id, kind, label, state, age, readings: [reading] }) => {
    const gauge = isGauge(KINDS[kind]);
    // A gauge is off the steel for most of a dive, which is no fault.
    const idle = gauge && !reading && (state === 'live' || state === 'noLock');
    const measurement = reading && state === 'live' ? measurementOf(reading) : undefined;
    const judged = measurement && job ? judge(measurement, job, job.nominalMm) : {};
    const Icon = idle || state === 'live' || state === 'connecting' ? Radio : TriangleAlert;
    return (
      <div
        key={id}
        className={Icon === Radio ? 'plate' : 'plate tone-caution'}
        data-verdict={judged.verdict}
        role="group"
        aria-label={label}
      >
        <Icon size={15} aria-hidden />
        <span>
          {gauge && reading ? describeReading(reading, units) : label}
          <small>
            {idle
              ? 'No reading'
              : judgementText(judged) ||
                [HEALTH_WORDS[state], age !== undefined && ageText(age)].filter(Boolean).join(' · ')}
          </small>
        </span>
      </div>
    );
  });
}

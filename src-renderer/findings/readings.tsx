import { Check, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import type { Command } from '@shared/contract/commands';
import { formatValue, thicknessUnit } from '@shared/display/units';
import type { PartState, Reading } from '@shared/inspection/inspection';
import { judgementText, THICKNESS, valueText, type Limits } from '@shared/inspection/readings';
import { TYPED_READING } from '../input/rating';
import { act } from '../station/connection';
import { useUnits } from '../station/store';
import { toast } from '../station/toast-store';
import { NumberField, Select } from '../ui/fields';

/** Its value, and how that stands against the limits. */
export function ReadingText({ reading }: { reading: Reading }) {
  const units = useUnits();
  const { name, verdict, typed, station } = reading;
  const Icon = verdict === 'good' ? Check : TriangleAlert;
  return (
    <span className="reading grow">
      <b>
        {name} {valueText(reading, units)}
      </b>
      <span className="quiet">{[station, typed && 'typed'].filter(Boolean).join(', ')}</span>
      {verdict && (
        <span
          className={`chip ${verdict === 'good' ? 'within' : `tone-${verdict === 'slip' ? 'caution' : verdict}`}`}
        >
          <Icon size={14} aria-hidden />
          {judgementText(reading)}
        </span>
      )}
    </span>
  );
}

export function LastSteel({ part: { lastTime } }: { part: PartState }) {
  const unit = thicknessUnit(useUnits());
  if (lastTime?.leastMm === undefined) return null;
  const { leastMm, lostMmAYear } = lastTime;
  return (
    <p className="quiet">
      Least steel last time: {formatValue(leastMm, unit)}.
      {lostMmAYear !== undefined && ` Lost a year: ${formatValue(lostMmAYear, unit)}.`}
    </p>
  );
}

/** For a gauge that only has a display. Without `at`, the reading is of this moment. */
export function TypedReading(props: Pick<Limits, 'ranges'> & { at?: () => Command<'typeReading'>['at'] }) {
  const { ranges, at } = props;
  const [chosen, setChosen] = useState(0);
  const units = useUnits();
  const kinds = [THICKNESS, ...ranges];
  const { name, unit } = kinds[chosen] ?? THICKNESS;
  const field =
    name === THICKNESS.name
      ? { unit: thicknessUnit(units), min: 0, max: 1000 }
      : { unit: { symbol: unit, factor: 1, offset: 0, decimals: 6 } };
  const keep = (value: number) =>
    act({ type: 'typeReading', measurement: { name, unit, value }, at: at?.() }, (text) => toast({ text }));
  return (
    <div className="pairs">
      <Select
        label="Reading of"
        value={String(chosen)}
        options={kinds.map((kind, i) => [String(i), kind.name] as const)}
        onChange={(i) => setChosen(Number(i))}
      />
      <NumberField
        deliberate
        label={TYPED_READING}
        inputMode="text"
        {...field}
        value={undefined}
        onCommit={keep}
      />
    </div>
  );
}

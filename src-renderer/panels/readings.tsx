import { Check, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import type { Command } from '@shared/contract/commands';
import { thicknessUnit } from '@shared/display/units';
import type { JudgedReading } from '@shared/inspection/inspection';
import type { Job } from '@shared/inspection/job';
import { judgementText, THICKNESS, valueText } from '@shared/inspection/readings';
import { act } from '../station/connection';
import { useUnits } from '../station/store';
import { toast } from '../station/toast-store';
import { NumberField, Select } from '../ui/fields';

/** Its value, and how that stands against the limits. */
export function ReadingText({ reading }: { reading: JudgedReading }) {
  const units = useUnits();
  const { name, verdict, typed } = reading;
  const Icon = verdict === 'good' ? Check : TriangleAlert;
  return (
    <span className="reading grow">
      <b>
        {name} {valueText(reading, units)}
      </b>
      {typed && <span className="quiet">typed</span>}
      {verdict && (
        <span className={`chip ${verdict === 'good' ? 'within' : `tone-${verdict}`}`}>
          <Icon size={14} aria-hidden />
          {judgementText(reading)}
        </span>
      )}
    </span>
  );
}

/** For a gauge that only has a display. Without `at`, the reading is of this moment. */
export function TypedReading(props: Pick<Job, 'ranges'> & { at?: () => Command<'typeReading'>['at'] }) {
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
        label="Type a value"
        inputMode="text"
        {...field}
        value={undefined}
        onCommit={keep}
      />
    </div>
  );
}

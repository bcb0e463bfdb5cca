import { Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { formatValue, thicknessUnit } from '@shared/display/units';
import type { Inspection, PartState } from '@shared/inspection/inspection';
import { counted, JOB_LIMITS } from '@shared/inspection/names';
import { PartPlan } from '../../findings/part-plan';
import { RatingButtons } from '../../findings/rating-buttons';
import { LastSteel } from '../../findings/readings';
import { change, removing } from '../../station/edits';
import { useUnits } from '../../station/store';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { NumberField, TextField } from '../../ui/fields';
import { Details } from '../../ui/layout';
import { LongList } from '../../ui/long-list';
import { AddParts } from './add-parts';

function PartDialog({
  part,
  inspection,
  onClose,
}: {
  part: PartState;
  inspection: Inspection;
  onClose: () => void;
}) {
  const { name, description, nominalMm, findings, readings, least, meanMm, rating } = part;
  const unit = thicknessUnit(useUnits());
  const holds = [
    findings.length > 0 && counted(findings.length, 'finding'),
    readings.length > 0 && counted(readings.length, 'reading'),
  ].filter(Boolean);
  const use = [...holds, ...(rating ? ['a rating'] : [])].join(' and ');
  const facts = [
    description,
    ...holds,
    least && `Least ${formatValue(least.value, unit)}, mean ${formatValue(meanMm!, unit)}`,
  ];
  const text = (label: string, key: 'group' | 'place') => (
    <TextField
      label={label}
      dir="auto"
      maxLength={60}
      value={part[key] ?? ''}
      onCommit={(typed) => change('changePart', part, { [key]: typed.trim() || null })}
    />
  );
  const remove = () => {
    onClose();
    removing(
      name,
      use && `It has ${use}. Findings and readings stay in the job, under its name.`,
      (removed) => change('changePart', part, { removed }),
    );
  };
  return (
    <Dialog title={name} onClose={onClose}>
      <RatingButtons part={part} inspection={inspection} />
      <div className="pairs">
        <TextField
          label="Name"
          dir="auto"
          maxLength={JOB_LIMITS.name}
          value={name}
          onCommit={(typed) => change('changePart', part, { name: typed.trim() })}
        />
        <NumberField
          label="Nominal thickness"
          unit={unit}
          min={0.1}
          max={1000}
          value={nominalMm}
          onCommit={(value) => change('changePart', part, { nominalMm: value })}
          onClear={() => change('changePart', part, { nominalMm: null })}
        />
        {text('Group', 'group')}
        {text('Place in the group', 'place')}
      </div>
      <p className="quiet">{facts.filter(Boolean).join(' · ') || 'Nothing found'}</p>
      <LastSteel part={part} />
      <div className="pairs">
        <Button
          icon={Undo2}
          disabled={!rating}
          onClick={() => void change('changePart', part, { rating: null, reason: null, over: null })}
        >
          Clear its rating
        </Button>
        <Button icon={Trash2} onClick={remove}>
          Remove
        </Button>
      </div>
    </Dialog>
  );
}

export function PartsPanel({ inspection }: { inspection: Inspection }) {
  const { job, parts, records } = inspection;
  const [editing, setEditing] = useState<string>();
  const edited = parts.find(({ id }) => id === editing);
  const removed = records.parts.filter((part) => part.removed);
  return (
    <>
      <AddParts job={job.id} roomy={parts.length === 0} />
      {parts.length > 0 && (
        <>
          <h2>
            {parts.filter(({ grade }) => grade.id).length} of {parts.length} rated
          </h2>
          <PartPlan inspection={inspection} onChoose={setEditing} />
        </>
      )}
      {removed.length > 0 && (
        <Details title={`Removed parts (${removed.length})`}>
          <LongList items={removed}>
            {(part) => (
              <li key={part.id}>
                <bdi className="grow">{part.name}</bdi>
                <Button icon={Undo2} onClick={() => void change('changePart', part, { removed: false })}>
                  Bring back
                </Button>
              </li>
            )}
          </LongList>
        </Details>
      )}
      {edited && (
        <PartDialog
          key={edited.id}
          part={edited}
          inspection={inspection}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}

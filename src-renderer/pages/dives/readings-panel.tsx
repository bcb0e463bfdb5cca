import { Trash2, Undo2 } from 'lucide-react';
import type { Command } from '@shared/contract/commands';
import { clockText } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import type { JudgedReading, OpenJob } from '@shared/inspection/inspection';
import { choices } from '../../panels/finding-parts';
import { ReadingText } from '../../panels/readings';
import { act } from '../../station/connection';
import { useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { LongList } from '../../ui/long-list';

const edit = ({ dive, id: reading }: JudgedReading, change: Command<'editReading'>['change']) =>
  void act({ type: 'editReading', dive, reading, change });

/** A reading is never deleted, only left out. */
export function LeaveOut({ reading }: { reading: JudgedReading }) {
  const { omitted = false } = reading;
  return (
    <Button
      icon={omitted ? Undo2 : Trash2}
      aria-label={omitted ? undefined : 'Leave out of the report'}
      onClick={() => edit(reading, { omitted: !omitted })}
    >
      {omitted && 'Left out'}
    </Button>
  );
}

export function ReadingsPanel({ open: { job, readings } }: { open: OpenJob }) {
  const unit = useUnit('length');
  const names = job.parts.map(({ name }) => name);
  if (readings.length === 0)
    return (
      <Notice>
        No readings yet. Take or type one on the Fly page, under Controls, Job; or type one in a replay.
      </Notice>
    );
  return (
    <LongList items={readings} className="list parts">
      {(reading) => (
        <li key={`${reading.dive} ${reading.id}`}>
          <Select
            bare
            label="Part"
            value={reading.part ?? ''}
            options={choices('No part', names, reading.part)}
            onChange={(part) => edit(reading, { part })}
          />
          <ReadingText reading={reading} />
          <span className="quiet">
            Dive {reading.diveNumber} at {clockText(reading.time)},{' '}
            {formatValue(reading.depth ?? NaN, unit, 1)}
          </span>
          <LeaveOut reading={reading} />
        </li>
      )}
    </LongList>
  );
}

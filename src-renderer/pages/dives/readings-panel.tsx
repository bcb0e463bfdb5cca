import { Pencil, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { elevationText, localTime } from '@shared/display/texts';
import { formatValue, unitOf } from '@shared/display/units';
import type { Inspection, Reading } from '@shared/inspection/inspection';
import { EntrySelect } from '../../findings/finding-parts';
import { ReadingText } from '../../findings/readings';
import { change } from '../../station/edits';
import { useUnits } from '../../station/store';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { LongList } from '../../ui/long-list';

/** A reading is never deleted, only left out. */
export function LeaveOut({ reading }: { reading: Reading }) {
  const { omitted = false } = reading;
  return (
    <Button
      icon={omitted ? Undo2 : Trash2}
      aria-label={omitted ? undefined : 'Leave out of the report'}
      onClick={() => void change('editReading', reading, { omitted: !omitted })}
    >
      {omitted && 'Left out'}
    </Button>
  );
}

function ReadingDialog({
  reading,
  inspection: { job, parts },
  onClose,
}: {
  reading: Reading;
  inspection: Inspection;
  onClose: () => void;
}) {
  const { part, partName, station = '' } = reading;
  return (
    <Dialog title="Where it was taken" onClose={onClose}>
      <ReadingText reading={reading} />
      <EntrySelect
        label="Part"
        none="No part"
        entries={parts}
        chosen={{ id: part, name: partName }}
        onChange={(id) => change('editReading', reading, { part: id })}
      />
      <Select
        label="Station"
        value={station}
        options={[['', 'None'], ...new Set([...job.stations, station].filter(Boolean))]}
        onChange={(name) => change('editReading', reading, { station: name || null })}
      />
    </Dialog>
  );
}

export function ReadingsPanel({ inspection }: { inspection: Inspection }) {
  const { job, readings } = inspection;
  const units = useUnits();
  const [editing, setEditing] = useState<string>();
  const edited = readings.find(({ id }) => id === editing);
  const whereText = ({ diveNumber, utcMs, utcOffset, depth, elevation }: Reading) =>
    [
      `Dive ${diveNumber}, ${localTime(utcMs, utcOffset).time.slice(0, 5)}`,
      `${formatValue(depth ?? NaN, unitOf('length', units), 1)} deep`,
      elevation !== undefined && `${elevationText(elevation, units)} ${job.datum}`,
    ]
      .filter(Boolean)
      .join(' · ');
  if (readings.length === 0)
    return (
      <Notice>
        No readings yet. Take or type one on the Fly page, under Controls, Job; or type one in a replay.
      </Notice>
    );
  return (
    <>
      <LongList items={readings} className="list parts">
        {(reading) => (
          <li key={reading.id}>
            <div className="grow">
              <ReadingText reading={reading} />
              <p className="quiet">
                <bdi>{reading.partName ?? 'No part'}</bdi> · {whereText(reading)}
              </p>
            </div>
            <Button
              icon={Pencil}
              aria-label="Change its part or station"
              onClick={() => setEditing(reading.id)}
            />
            <LeaveOut reading={reading} />
          </li>
        )}
      </LongList>
      {edited && (
        <ReadingDialog reading={edited} inspection={inspection} onClose={() => setEditing(undefined)} />
      )}
    </>
  );
}

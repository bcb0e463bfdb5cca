import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { localText, localTime } from '@shared/display/texts';
import { formatValue } from '@shared/display/units';
import type { Inspection } from '@shared/inspection/inspection';
import { levelsAbove } from '@shared/inspection/levels';
import { counted } from '@shared/inspection/names';
import { inOrder, kept, present, type LevelPoint, type Row } from '@shared/inspection/rows';
import { act } from '../../station/connection';
import { change, removing } from '../../station/edits';
import { useUnit } from '../../station/store';
import { warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { NumberField, Select, TextField } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { LongList } from '../../ui/long-list';
import { TideImport } from './tide-import';

const TURNS = { '0': 'A reading', '1': 'High water', '-1': 'Low water' };

function timeNow(): string {
  const { date, time } = localTime(Date.now());
  return `${date} ${time.slice(0, 5)}`;
}

function TypedLevel({ job }: { job: string }) {
  const [when, setWhen] = useState('');
  const [turn, setTurn] = useState<keyof typeof TURNS>('0');
  const keep = (level: number) => {
    const [, date = timeNow().slice(0, 10), hour, minute] =
      /^(?:(\d{4}-\d\d-\d\d)[ T]+)?(\d\d?)[:.]?(\d\d)$/.exec(when.trim()) ?? [];
    const time = when.trim() === '' ? Date.now() : Date.parse(`${date}T${hour?.padStart(2, '0')}:${minute}`);
    if (Number.isNaN(time))
      return warn(`Type the time as ${timeNow()}, or as ${timeNow().slice(11)} for today.`);
    return act({
      type: 'typeLevel',
      job,
      point: (turn === '0' ? [time, level] : [time, level, Number(turn)]) as LevelPoint,
    });
  };
  return (
    <div className="row tight ends">
      <label className="field">
        <span>Time, in this computer's zone</span>
        <input
          placeholder={`Now, or ${timeNow()}`}
          value={when}
          onChange={({ target }) => setWhen(target.value)}
        />
      </label>
      <Select label="It is" value={turn} options={TURNS} onChange={setTurn} />
      <NumberField
        deliberate
        label="Level"
        inputMode="text"
        unit={useUnit('length')}
        min={-1000}
        max={10_000}
        value={undefined}
        onCommit={keep}
      />
    </div>
  );
}

export function TidePanel({ inspection: { job, records, findings, readings } }: { inspection: Inspection }) {
  const unit = useUnit('length');
  const used = levelsAbove(job.datum, records.levels);
  const taken = [...kept(findings), ...kept(readings)];
  const placed = taken.filter(({ elevation }) => elevation !== undefined).length;
  const textOf = ({ source, points, datum }: Row<'levels'>) => {
    const [time, level, turn = 0] = points[0]!;
    return source
      ? `${source}: ${counted(points.length, 'level')} above ${datum}, from ${localText(time)} to ${localText(points.at(-1)![0])}`
      : `${localText(time)}: ${formatValue(level, unit)} above ${datum}${turn ? `, ${TURNS[turn].toLowerCase()}` : ''}`;
  };
  const remove = (levels: Row<'levels'>) =>
    removing(
      levels.source ?? 'the level',
      placed > 0 && used.includes(levels) ? 'Elevations may depend on it.' : undefined,
      (removed) => change('changeLevels', levels, { removed }),
    );
  return (
    <>
      <p className="quiet">
        An elevation is the water's level less the depth. Give levels from before the work until after it:
        beyond them, there is no elevation.
      </p>
      <div className="row tight ends">
        <TextField
          label="Datum"
          placeholder="Such as MLLW, or chart datum"
          maxLength={60}
          value={job.datum}
          onCommit={(datum) => change('changeJob', job, { datum: datum.trim() })}
        />
        <TideImport job={job} />
      </div>
      {job.datum && (
        <Section title="Type a level">
          <TypedLevel job={job.id} />
        </Section>
      )}
      {used.length > 0 && taken.length > 0 && (
        <Notice>
          {placed} of {taken.length} findings and readings have an elevation.
        </Notice>
      )}
      <LongList items={inOrder(present(records.levels)).reverse()}>
        {(levels) => (
          <li key={levels.id}>
            <span className="grow">
              {textOf(levels)}
              {!used.includes(levels) && '. Not used, since that is not the datum.'}
            </span>
            <Button icon={Trash2} aria-label="Remove" onClick={() => remove(levels)} />
          </li>
        )}
      </LongList>
    </>
  );
}

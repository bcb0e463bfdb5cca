import { Trash2 } from 'lucide-react';
import type { Command } from '@shared/contract/commands';
import { unitOf } from '@shared/display/units';
import type { Job } from '@shared/inspection/job';
import { act } from '../../station/connection';
import { Button } from '../../ui/button';
import { NumberField, TextField } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { ListField } from '../../ui/text-area';

const PER_CENT = { unit: { ...unitOf('share'), decimals: 1 }, min: 0, max: 1 };

export function ListsPanel({ job: { id: job, types, severities, loss, ranges } }: { job: Job }) {
  const change = (changed: Command<'changeJob'>['change']) =>
    act({ type: 'changeJob', job, change: changed });
  // Each end pushes the other before it, so that they can be typed in either order.
  const setLoss = (caution: number, alarm: number) => change({ loss: { caution, alarm } });
  const blank = { name: `Reading ${ranges.length + 1}`, unit: '', min: 0, max: 100 };
  return (
    <>
      <div className="columns">
        <ListField
          label="Types of finding, one a line"
          items={types}
          onCommit={(items) => change({ types: items })}
        />
        <ListField
          label="Severities, the least first"
          items={severities}
          onCommit={(items) => change({ severities: items })}
        />
      </div>
      <Section title="Thickness lost">
        <div className="pairs">
          <NumberField
            label="Caution from"
            {...PER_CENT}
            value={loss.caution}
            onCommit={(share) => setLoss(share, Math.max(share, loss.alarm))}
          />
          <NumberField
            label="Outside limits from"
            {...PER_CENT}
            value={loss.alarm}
            onCommit={(share) => setLoss(Math.min(share, loss.caution), share)}
          />
        </div>
      </Section>
      <Section title="Limits of other readings">
        <p className="quiet">
          A probe's reading is judged by the row with its name. Set every limit by the standard that this job
          follows.
        </p>
        {ranges.map((range, i) => {
          const set = (changed: Partial<typeof range>) =>
            change({ ranges: ranges.with(i, { ...range, ...changed }) });
          return (
            <div className="row tight ends" key={i} role="group" aria-label={`Limits of ${range.name}`}>
              <TextField
                label="Reading"
                maxLength={24}
                value={range.name}
                onCommit={(name) => set({ name })}
              />
              <TextField label="Unit" maxLength={12} value={range.unit} onCommit={(unit) => set({ unit })} />
              <NumberField
                label="Lowest"
                inputMode="text"
                value={range.min}
                onCommit={(min) => set({ min, max: Math.max(min, range.max) })}
              />
              <NumberField
                label="Highest"
                inputMode="text"
                value={range.max}
                onCommit={(max) => set({ max, min: Math.min(max, range.min) })}
              />
              <Button
                icon={Trash2}
                aria-label="Remove"
                onClick={() => void change({ ranges: ranges.toSpliced(i, 1) })}
              />
            </div>
          );
        })}
        <div className="row">
          <Button onClick={() => void change({ ranges: [...ranges, blank] })}>Add a reading</Button>
        </div>
      </Section>
    </>
  );
}

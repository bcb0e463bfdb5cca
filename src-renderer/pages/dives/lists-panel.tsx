import { Trash2 } from 'lucide-react';
import type { Command } from '@shared/contract/commands';
import { unitOf } from '@shared/display/units';
import type { Inspection } from '@shared/inspection/inspection';
import { nameKey } from '@shared/inspection/names';
import * as edits from '../../station/edits';
import { Button } from '../../ui/button';
import { NumberField, Select, TextField } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { ListField } from '../../ui/text-area';
import { TermList } from './term-list';

const PER_CENT = { unit: { ...unitOf('share'), decimals: 1 }, min: 0, max: 1 };

export function ListsPanel({ inspection }: { inspection: Inspection }) {
  const { job, severities, readings, countsAs } = inspection;
  const { loss, ranges, stations } = job;
  const change = (changed: Command<'changeJob'>['change']) => edits.change('changeJob', job, changed);
  const removeRange = (i: number) => {
    const { name } = ranges[i]!;
    const use = readings.some((reading) => nameKey(reading.name) === nameKey(name))
      ? 'Its readings will have no verdict.'
      : undefined;
    edits.removing(`the limits of ${name}`, use, (removed) =>
      change({ ranges: removed ? ranges.toSpliced(i, 1) : ranges }),
    );
  };
  const countedAs = (label: string, verdict: 'caution' | 'alarm') => (
    <Select
      label={label}
      value={countsAs[verdict].id}
      options={severities.map(({ id, name }) => [id, name] as const)}
      onChange={(id) => change({ [`${verdict}As`]: id })}
    />
  );
  // Each end pushes the other before it, so that they can be typed in either order.
  const setLoss = (caution: number, alarm: number) => change({ loss: { caution, alarm } });
  const blank = { name: `Reading ${ranges.length + 1}`, unit: '', min: 0, max: 100 };
  return (
    <>
      <div className="columns">
        <TermList title="Types of finding" list="types" inspection={inspection} />
        <div className="stack">
          <TermList title="Severities, the least first" list="severities" inspection={inspection} />
          <ListField
            label="Stations for readings, one a line"
            items={stations}
            onCommit={(items) => change({ stations: [...new Set(items)] })}
          />
        </div>
      </div>
      <Section title="A reading proposes a rating">
        <div className="pairs">
          {countedAs('A caution counts as', 'caution')}
          {countedAs('Outside limits counts as', 'alarm')}
        </div>
      </Section>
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
              <Button icon={Trash2} aria-label="Remove" onClick={() => removeRange(i)} />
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

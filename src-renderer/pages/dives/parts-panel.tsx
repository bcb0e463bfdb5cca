import { Square, SquareCheck, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Command } from '@shared/contract/commands';
import { thicknessUnit } from '@shared/display/units';
import type { OpenJob, PartState } from '@shared/inspection/inspection';
import { JOB_LIMITS, type Job } from '@shared/inspection/job';
import { Severity } from '../../panels/finding-parts';
import { act } from '../../station/connection';
import { useUnits } from '../../station/store';
import { toast } from '../../station/toast-store';
import { Button, FileButton } from '../../ui/button';
import { confirm } from '../../ui/confirm';
import { NumberField, Switch, TextField } from '../../ui/fields';
import { LongList } from '../../ui/long-list';

const counted = (count: number, noun: string) =>
  count > 0 ? `${count} ${noun}${count === 1 ? '' : 's'}` : '';

function PartRow({ job, part }: { job: Job; part: PartState }) {
  const { name, description, nominalMm, inspected, findings, readings, worst } = part;
  const facts = [
    !inspected && 'Not inspected',
    counted(findings, 'finding'),
    counted(readings, 'reading'),
    description,
  ];
  const unit = thicknessUnit(useUnits());
  const change = (changed?: Command<'changePart'>['change']) =>
    act({ type: 'changePart', job: job.id, part: name, change: changed });
  const remove = () =>
    confirm({
      title: `Remove ${name}?`,
      text: 'Its findings and readings stay in the job, under that name.',
      verb: 'Remove',
      onConfirm: change,
    });
  return (
    <li aria-label={name}>
      <Button
        icon={inspected ? SquareCheck : Square}
        aria-label="Inspected"
        pressed={inspected}
        disabled={findings + readings > 0}
        onClick={() => void change({ ticked: !inspected })}
      />
      <TextField
        bare
        label="Name"
        dir="auto"
        maxLength={JOB_LIMITS.name}
        value={name}
        onCommit={(text) => text.trim() && change({ name: text.trim() })}
      />
      <div className="nominal">
        <NumberField
          bare
          label="Nominal thickness"
          placeholder={`Nominal ${unit.symbol}`}
          unit={unit}
          min={0.1}
          max={1000}
          value={nominalMm}
          onCommit={(value) => change({ nominalMm: value })}
          onClear={() => change({ nominalMm: null })}
        />
      </div>
      <span className="grow quiet">{facts.filter(Boolean).join(' · ') || 'Nothing found'}</span>
      {findings > 0 && <Severity severities={job.severities} severity={worst} />}
      <Button icon={Trash2} aria-label="Remove" onClick={remove} />
    </li>
  );
}

export function PartsPanel({ open: { job, parts } }: { open: OpenJob }) {
  const [pasted, setPasted] = useState('');
  const [onlyOpen, setOnlyOpen] = useState(false);
  const { symbol } = thicknessUnit(useUnits());
  const add = (bytes: Uint8Array) =>
    act(
      { type: 'importParts', job: job.id, bytes },
      (count) => (setPasted(''), toast({ text: `Read ${counted(count, 'part')}.` })),
    );
  const left = parts.filter(({ inspected }) => !inspected);
  return (
    <>
      <div className="row tight ends">
        <label className="field grow">
          <span>Parts to add, one a line. Cells from a spreadsheet can be pasted.</span>
          <textarea
            rows={parts.length > 0 ? 3 : 8}
            placeholder={'Pile 1\nPile 2\nAnode 1'}
            value={pasted}
            onChange={({ target }) => setPasted(target.value)}
          />
        </label>
        <div className="stack close">
          {/* The station refuses what is too large, once it has seen that it is. */}
          <FileButton
            accept=".csv,.tsv,.txt"
            onFiles={async ([file]) => add(new Uint8Array(await file!.slice(0, 2 << 20).arrayBuffer()))}
          >
            Import a CSV
          </FileButton>
          <Button
            className="primary"
            disabled={pasted.trim() === ''}
            onClick={() => void add(new TextEncoder().encode(pasted))}
          >
            Add the parts
          </Button>
        </div>
      </div>
      {parts.length > 0 && (
        <>
          <div className="row tight">
            <h2 className="grow">
              {parts.length - left.length} of {parts.length} inspected
            </h2>
            <Switch label="Only those not yet inspected" checked={onlyOpen} onChange={setOnlyOpen} />
          </div>
          <p className="quiet">Beside each name is its nominal thickness, in {symbol}.</p>
          <LongList items={onlyOpen ? left : parts} className="list parts">
            {(part) => <PartRow key={part.name} job={job} part={part} />}
          </LongList>
        </>
      )}
    </>
  );
}

import { useState } from 'react';
import { PART_COLUMNS, type PartsPreview } from '@shared/contract/job-commands';
import { formatValue, thicknessUnit } from '@shared/display/units';
import { counted } from '@shared/inspection/names';
import { capitalised } from '@shared/text';
import { act } from '../../station/connection';
import { useUnits } from '../../station/store';
import { toast } from '../../station/toast-store';
import { Button, FileButton } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Select } from '../../ui/fields';
import { Notice, Table } from '../../ui/layout';
import { useDraft } from '../../ui/use-draft';

/** The station refuses what is too large, once it has seen that it is. */
const MOST_SENT = 2 << 20;

interface Reading {
  bytes: Uint8Array;
  /** As the user has chosen them. */
  columns?: PartsPreview['columns'];
  preview: PartsPreview;
}

function Understood({ preview: { parts, count } }: { preview: PartsPreview }) {
  const unit = thicknessUnit(useUnits());
  const rows = parts.map(({ name, group, place, nominalMm, description }) => [
    ...[name, group, place, nominalMm && formatValue(nominalMm, unit), description],
  ]);
  return (
    <>
      <Table headers={PART_COLUMNS.map(capitalised)} rows={rows} />
      {count > parts.length && <p className="quiet">And {count - parts.length} more.</p>}
    </>
  );
}

/** Nothing is stored until the user has seen how it was understood. */
export function AddParts({ job, roomy }: { job: string; roomy: boolean }) {
  const [pasted, setPasted] = useDraft(`parts ${job}`);
  const [reading, setReading] = useState<Reading>();
  const read = (bytes: Uint8Array, columns?: Reading['columns']) =>
    act({ type: 'previewParts', bytes, columns }, (preview) => setReading({ bytes, columns, preview }));
  const store = ({ bytes, columns }: Reading) => {
    setReading(undefined);
    void act(
      { type: 'importParts', job, bytes, columns },
      (count) => (setPasted(''), toast({ text: `Read ${counted(count, 'part')}.` })),
    );
  };
  const { headings = [], columns = {}, problem, count = 0 } = reading?.preview ?? {};
  return (
    <div className="row tight ends">
      <label className="field grow">
        <span>Parts to add: one a line, cells from a spreadsheet, or "bents 1 to 40, rows A to F"</span>
        <textarea rows={roomy ? 8 : 2} value={pasted} onChange={({ target }) => setPasted(target.value)} />
      </label>
      <div className="stack close">
        <FileButton
          accept=".csv,.tsv,.txt"
          onFiles={async ([file]) => read(new Uint8Array(await file!.slice(0, MOST_SENT).arrayBuffer()))}
        >
          Import a CSV
        </FileButton>
        <Button
          className="primary"
          disabled={pasted.trim() === ''}
          onClick={() => void read(new TextEncoder().encode(pasted))}
        >
          Add the parts
        </Button>
      </div>
      {reading && (
        <Dialog broad title="The parts, as they were read" onClose={() => setReading(undefined)}>
          {headings.length > 1 && (
            <div className="part-columns">
              {PART_COLUMNS.map((column) => (
                <Select
                  key={column}
                  label={`Column of the ${column}`}
                  value={String(columns[column] ?? -1)}
                  options={[
                    ['-1', 'None'],
                    ...headings.map((heading, i) => [String(i), heading || `Column ${i + 1}`] as const),
                  ]}
                  onChange={(at) => read(reading.bytes, { ...reading.columns, [column]: Number(at) })}
                />
              ))}
            </div>
          )}
          {problem ? <Notice caution>{problem}</Notice> : <Understood preview={reading.preview} />}
          {problem && !reading.columns && columns.name !== undefined && problem.endsWith('columns.') && (
            <Button onClick={() => void read(reading.bytes, {})}>These columns are right</Button>
          )}
          <Button className="primary" disabled={problem !== undefined} onClick={() => store(reading)}>
            Add {counted(count, 'part')}
          </Button>
        </Dialog>
      )}
    </div>
  );
}

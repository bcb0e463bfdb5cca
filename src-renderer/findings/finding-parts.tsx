import { useState } from 'react';
import { MAX_NOTE } from '@shared/inspection/finding';
import { UNRATED, type Grade } from '@shared/inspection/grades';
import type { Finding, Inspection } from '@shared/inspection/inspection';
import { fileUrl } from '../station/connection';
import { change } from '../station/edits';
import { Select, TextField } from '../ui/fields';

interface Named {
  id: string;
  name: string;
}

/** One of a job's lists, by id. An entry that has since been removed stays on offer, so that it is not lost by looking. */
export function EntrySelect(props: {
  label: string;
  none: string;
  entries: readonly Named[];
  chosen: { id?: string; name?: string };
  bare?: boolean;
  onChange: (id: string | null) => unknown;
}) {
  const { none, entries, chosen, onChange, ...rest } = props;
  const gone = chosen.id && !entries.some(({ id }) => id === chosen.id) ? [chosen as Named] : [];
  const options = [{ id: '', name: none }, ...entries, ...gone].map(({ id, name }) => [id, name] as const);
  return (
    <Select {...rest} value={chosen.id ?? ''} options={options} onChange={(id) => onChange(id || null)} />
  );
}

export const GradeChip = ({ grade, text = grade.name }: { grade: Grade; text?: string }) => (
  <span className="chip" style={{ background: grade.colour }}>
    {text}
  </span>
);

/** The first of a finding's pictures that loads: any may have been deleted or replaced. A `bare` one has no frame. */
export function FindingPicture({ pictures, bare }: Pick<Finding, 'pictures'> & { bare?: boolean }) {
  const [missing, setMissing] = useState<string[]>([]);
  const name = [...pictures]
    .sort((a, b) => Number(a.kind === 'sonar') - Number(b.kind === 'sonar'))
    .flatMap((picture) => [picture.drawn, picture.name])
    .find((each) => each && !missing.includes(each));
  if (!name) return !bare && <span className="finding-picture">No picture</span>;
  return (
    <img
      key={name}
      className={bare ? undefined : 'finding-picture'}
      src={fileUrl(`media/${name}`)}
      alt=""
      loading="lazy"
      onError={() => setMissing([...missing, name])}
    />
  );
}

export function TypeAndSeverity({ finding, inspection }: { finding: Finding; inspection: Inspection }) {
  return (
    <div className="pairs">
      <EntrySelect
        label="Type"
        none="None"
        entries={inspection.types}
        chosen={{ id: finding.type, name: finding.typeName }}
        onChange={(type) => change('editFinding', finding, { type })}
      />
      <EntrySelect
        label="Severity"
        none={UNRATED.name}
        entries={inspection.severities}
        chosen={finding.grade}
        onChange={(severity) => change('editFinding', finding, { severity })}
      />
    </div>
  );
}

/** A note of several lines is only shown, since a field of one line would join them. */
export function NoteField({ label, finding }: { label: string; finding: Finding }) {
  if (finding.note.includes('\n')) return <span className="grow finding-note">{finding.note}</span>;
  return (
    <TextField
      bare
      label={label}
      dir="auto"
      maxLength={MAX_NOTE}
      placeholder="Add a note"
      value={finding.note}
      onCommit={(note) => change('editFinding', finding, { note })}
    />
  );
}

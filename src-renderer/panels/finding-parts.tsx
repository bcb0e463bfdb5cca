import { useState, type CSSProperties } from 'react';
import type { Command } from '@shared/contract/commands';
import { MAX_NOTE } from '@shared/inspection/finding';
import type { Finding } from '@shared/inspection/inspection';
import type { Job } from '@shared/inspection/job';
import { severityColour, UNRATED } from '@shared/inspection/lists';
import { act, fileUrl } from '../station/connection';
import { Select, TextField } from '../ui/fields';

export const editFinding = (
  { dive, id: marker }: Finding,
  change: Command<'editFinding'>['change'],
): Promise<boolean> => act({ type: 'editFinding', dive, marker, change });

/** A value that has since left the list stays on offer, so that it is not lost by looking. */
export const choices = (none: string, names: readonly string[], value = ''): [string, string][] => [
  ['', none],
  ...[...new Set([...names, value])].filter(Boolean).map((name): [string, string] => [name, name]),
];

export function Severity({ severities, severity }: { severities: readonly string[]; severity?: string }) {
  const style: CSSProperties = { background: severityColour(severities, severity) };
  return (
    <span className="chip" style={style}>
      {severity || UNRATED}
    </span>
  );
}

/** The best of a finding's pictures that loads: any may have been deleted or replaced. A `bare` one has no frame. */
export function FindingPicture(props: { finding: Finding; bare?: boolean }) {
  const {
    finding: { drawn, still, sonar },
    bare,
  } = props;
  const [missing, setMissing] = useState<string[]>([]);
  const name = [drawn, still, sonar].find((each) => each && !missing.includes(each));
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

export function TypeAndSeverity({ finding, job }: { finding: Finding; job: Job }) {
  const { type = '', severity = '' } = finding;
  return (
    <div className="pairs">
      <Select
        label="Type"
        value={type}
        options={choices('None', job.types, type)}
        onChange={(chosen) => editFinding(finding, { type: chosen })}
      />
      <Select
        label="Severity"
        value={severity}
        options={choices(UNRATED, job.severities, severity)}
        onChange={(chosen) => editFinding(finding, { severity: chosen })}
      />
    </div>
  );
}

/** A note of several lines is only shown, since a field of one line would join them. */
export function NoteField(props: { label: string; finding: Finding }) {
  const {
    label,
    finding: { dive, id: marker, note },
  } = props;
  if (note.includes('\n')) return <span className="grow finding-note">{note}</span>;
  return (
    <TextField
      bare
      label={label}
      dir="auto"
      maxLength={MAX_NOTE}
      placeholder="Add a note"
      value={note}
      onCommit={(text) => act({ type: 'editFinding', dive, marker, change: { note: text } })}
    />
  );
}

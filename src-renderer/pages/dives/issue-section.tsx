import { Stamp } from 'lucide-react';
import { useMemo, useState } from 'react';
import { localTime } from '@shared/display/texts';
import type { Inspection } from '@shared/inspection/inspection';
import { changesBetween, lastIssue, saidOf } from '@shared/inspection/revisions';
import { deliver } from '../../station/edits';
import { announceFile } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Section } from '../../ui/layout';
import { SaveCopy, ShowInFolder } from '../../ui/toasts';
import { useDraft } from '../../ui/use-draft';
import { LooseEnds } from './loose-ends';

function IssueDialog({ inspection, onClose }: { inspection: Inspection; onClose: () => void }) {
  const { job, records } = inspection;
  const last = lastIssue(records.issues);
  const fields = {
    "The report's number": useDraft(`number ${job.id}`, last?.number),
    Author: useDraft(`author ${job.id}`, last?.author),
    Checker: useDraft(`checker ${job.id}`, last?.checker),
  };
  const [number = '', author = '', checker = ''] = Object.values(fields).map(([text]) => text.trim());
  const revision = (last?.revision ?? 0) + 1;
  const issue = () => (
    onClose(),
    void deliver({ type: 'issueReport', job: job.id, number, author, checker }, announceFile)
  );
  return (
    <Dialog title={`Issue revision ${revision}`} onClose={onClose}>
      <p>
        Its PDF is kept as it is, for good. Any later change makes the report a draft again, until the next
        revision.
      </p>
      <LooseEnds caution inspection={inspection} />
      {Object.entries(fields).map(([label, [text, setText]]) => (
        <label className="field" key={label}>
          <span>{label}</span>
          <input dir="auto" maxLength={60} value={text} onChange={({ target }) => setText(target.value)} />
        </label>
      ))}
      <Button className="primary" disabled={!number || !author || !checker} onClick={issue}>
        Issue it
      </Button>
    </Dialog>
  );
}

export function IssueSection({ inspection }: { inspection: Inspection }) {
  const { issues } = inspection.records;
  const [issuing, setIssuing] = useState(false);
  const last = lastIssue(issues);
  // Only the station can say whether the video has changed.
  const changes = useMemo(
    () => last && changesBetween(last.said, { ...saidOf(inspection), video: last.said.video! }).length,
    [last, inspection],
  );
  return (
    <Section title={!last || changes ? 'It is a draft' : `It is issued, as revision ${last.revision}`}>
      {last && changes! > 0 && (
        <p className="quiet">
          Changes since revision {last.revision}: {changes}.
        </p>
      )}
      {issues.map(({ id, number, revision, issuedAt, utcOffset, file }) => (
        <div className="row tight" key={id}>
          <span className="grow">
            {number}, revision {revision}, {localTime(Date.parse(issuedAt), utcOffset).date}
          </span>
          <SaveCopy file={`issued/${file}`} />
          <ShowInFolder file={`issued/${file}`} />
        </div>
      ))}
      <Button icon={Stamp} onClick={() => setIssuing(true)}>
        Issue the report
      </Button>
      {issuing && <IssueDialog inspection={inspection} onClose={() => setIssuing(false)} />}
    </Section>
  );
}

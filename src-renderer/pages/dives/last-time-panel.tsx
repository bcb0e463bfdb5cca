import { worstFirst, type Inspection } from '@shared/inspection/inspection';
import { EarlierFinding } from '../../findings/earlier-finding';
import { LongList } from '../../ui/long-list';

export function LastTimePanel({ inspection: { job, earlier, records } }: { inspection: Inspection }) {
  return (
    <>
      <h2>
        {earlier.filter(({ answer }) => answer).length} of {earlier.length} findings of "{records.past?.title}
        " answered
      </h2>
      <LongList items={worstFirst(earlier)} className="finding-cards">
        {(finding) => (
          <li key={finding.id} className="card">
            <EarlierFinding job={job.id} finding={finding} />
          </li>
        )}
      </LongList>
    </>
  );
}

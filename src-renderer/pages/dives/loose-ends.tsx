import type { Inspection } from '@shared/inspection/inspection';
import { kept } from '@shared/inspection/rows';
import { Notice } from '../../ui/layout';

/** What is still to do before a report is whole. */
export function LooseEnds({ inspection, caution }: { inspection: Inspection; caution?: boolean }) {
  const { parts, findings, readings, earlier } = inspection;
  const loose = [
    ['Findings with no severity', kept(findings).filter(({ severity }) => !severity).length],
    ['Readings that are queried', kept(readings).filter(({ verdict }) => verdict === 'slip').length],
    ['Findings of last time with no answer', earlier.filter(({ answer }) => !answer).length],
    ['Parts not yet rated', parts.filter(({ grade }) => !grade.id).length],
  ].flatMap(([what, count]) => (count === 0 ? [] : `${what}: ${count}.`));
  if (caution && !inspection.job.conclusion.trim()) loose.push('There is no conclusion.');
  return loose.length > 0 && <Notice caution={caution}>{loose.join(' ')}</Notice>;
}

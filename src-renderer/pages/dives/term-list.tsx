import { ArrowUp, Trash2 } from 'lucide-react';
import type { Inspection } from '@shared/inspection/inspection';
import { counted } from '@shared/inspection/names';
import { inOrder, present, type Term } from '@shared/inspection/rows';
import { act } from '../../station/connection';
import { change, removing } from '../../station/edits';
import { Button } from '../../ui/button';
import { TextField } from '../../ui/fields';
import { Section } from '../../ui/layout';

const NOUNS = { types: 'type', severities: 'severity' };

/** Whatever has one of these keeps it, under any name and at any place in the list. */
export function TermList({
  title,
  list,
  inspection,
}: {
  title: string;
  list: Term['list'];
  inspection: Inspection;
}) {
  const { job, findings, parts, records } = inspection;
  const terms = inOrder(present(records.terms).filter((term) => term.list === list));
  const remove = (term: Term) => {
    const uses = [
      counted(findings.filter(({ type, severity }) => [type, severity].includes(term.id)).length, 'finding'),
      counted(parts.filter(({ rating }) => rating === term.id).length, 'part'),
    ].filter((text) => !text.startsWith('0'));
    const use = uses.length > 0 ? `It is in use by ${uses.join(' and ')}, which will keep it.` : undefined;
    removing(term.name, use, (removed) => change('changeTerm', term, { removed }));
  };
  const raise = (i: number) => {
    const next = terms[i - 1]!.order;
    void change('changeTerm', terms[i]!, { order: (next + (terms[i - 2]?.order ?? next - 2)) / 2 });
  };
  return (
    <Section title={title}>
      {terms.map((term, i) => (
        <div className="row tight" key={term.id} role="group" aria-label={term.name}>
          <TextField
            bare
            label={`Name of ${NOUNS[list]} ${i + 1}`}
            dir="auto"
            maxLength={60}
            value={term.name}
            onCommit={(name) => change('changeTerm', term, { name: name.trim() })}
          />
          <Button icon={ArrowUp} aria-label="Move up" disabled={i === 0} onClick={() => raise(i)} />
          <Button icon={Trash2} aria-label="Remove" onClick={() => remove(term)} />
        </div>
      ))}
      <TextField
        bare
        label={`Add a ${NOUNS[list]}`}
        placeholder={`Add a ${NOUNS[list]}`}
        dir="auto"
        maxLength={60}
        value=""
        onCommit={(name) => act({ type: 'addTerm', job: job.id, list, name: name.trim() })}
      />
    </Section>
  );
}

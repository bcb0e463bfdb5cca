import { useState } from 'react';
import { findingTitle, type Inspection } from '@shared/inspection/inspection';
import { filtered, type Filter } from '@shared/inspection/search';
import { FindingDialog } from '../../findings/finding-dialog';
import { FindingPicture, GradeChip } from '../../findings/finding-parts';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { LongList } from '../../ui/long-list';

export function FindingsPanel(props: {
  inspection: Inspection;
  onReplay: (dive: string, time: number) => void;
}) {
  const { inspection, onReplay } = props;
  const { findings, severities } = inspection;
  const [filter, setFilter] = useState<Filter>({ words: '', severity: '', type: '', part: '' });
  const [editing, setEditing] = useState<string>();
  const shown = filtered(findings, filter);
  const edited = findings.find((finding) => finding.id === editing);
  if (findings.length === 0)
    return <Notice>No findings yet. Press Mark during a dive, or add one in a replay.</Notice>;
  const choose = (key: keyof Filter, label: string, names: (string | undefined)[]) => (
    <Select
      label={label}
      value={filter[key]}
      options={[['', 'Any'], ...[...new Set([...names, filter[key]])].flatMap((name) => name || [])]}
      onChange={(value) => setFilter({ ...filter, [key]: value })}
    />
  );
  return (
    <>
      <div className="filters" role="search">
        <label className="field">
          <span>Search</span>
          <input
            type="search"
            value={filter.words}
            onChange={({ target }) => setFilter({ ...filter, words: target.value })}
          />
        </label>
        {choose(
          'severity',
          'Of severity',
          [...severities, ...findings.map(({ grade }) => grade)].map(({ name }) => name),
        )}
        {choose(
          'type',
          'Of type',
          findings.map(({ typeName }) => typeName),
        )}
        {choose(
          'part',
          'On part',
          findings.map(({ partName }) => partName),
        )}
      </div>
      <h2>
        {shown.length} of {findings.length}
      </h2>
      <LongList items={shown} className="finding-cards">
        {(finding) => (
          <li key={finding.id}>
            <Button onClick={() => setEditing(finding.id)}>
              <FindingPicture pictures={finding.pictures} />
              <span className="row tight">
                <b className="grow">
                  {`${finding.number}. `}
                  <bdi>{findingTitle(finding)}</bdi>
                </b>
                {finding.omitted ? (
                  <span className="quiet">Left out</span>
                ) : (
                  <GradeChip grade={finding.grade} />
                )}
              </span>
              <span className="quiet" dir="auto">
                {finding.note.length > 120 ? `${finding.note.slice(0, 120)}…` : finding.note}
              </span>
            </Button>
          </li>
        )}
      </LongList>
      {edited && (
        <FindingDialog
          key={editing}
          finding={edited}
          inspection={inspection}
          onClose={() => setEditing(undefined)}
          onReplay={() => onReplay(edited.dive, edited.time)}
        />
      )}
    </>
  );
}

import { useState } from 'react';
import { countsBySeverity, filtered, findingTitle } from '@shared/inspection/inspection';
import type { Filter, Finding, OpenJob } from '@shared/inspection/inspection';
import { FindingDialog } from '../../panels/finding-dialog';
import { choices, FindingPicture, Severity } from '../../panels/finding-parts';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { LongList } from '../../ui/long-list';

const keyOf = ({ dive, id }: Finding) => `${dive} ${id}`;

export function FindingsPanel(props: { open: OpenJob; onReplay: (dive: string, time: number) => void }) {
  const { open, onReplay } = props;
  const { job, findings } = open;
  const [filter, setFilter] = useState<Filter>({ words: '', severity: '', type: '', part: '' });
  const [editing, setEditing] = useState<string>();
  const shown = filtered(findings, filter);
  const edited = findings.find((finding) => keyOf(finding) === editing);
  if (findings.length === 0)
    return <Notice>No findings yet. Press Mark during a dive, or add one in a replay.</Notice>;
  const severities = countsBySeverity(open).map(([severity]) => severity);
  const choose = (
    key: 'severity' | 'type' | 'part',
    label: string,
    names = findings.map((each) => each[key] ?? ''),
  ) => (
    <Select
      label={label}
      value={filter[key]}
      options={choices('Any', names, filter[key])}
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
        {choose('severity', 'Of severity', severities)}
        {choose('type', 'Of type')}
        {choose('part', 'On part')}
      </div>
      <h2>
        {shown.length} of {findings.length}
      </h2>
      <LongList items={shown} className="finding-cards">
        {(finding) => (
          <li key={keyOf(finding)}>
            <Button onClick={() => setEditing(keyOf(finding))}>
              <FindingPicture finding={finding} />
              <span className="row tight">
                <b className="grow">
                  {finding.number && `${finding.number}. `}
                  <bdi>{findingTitle(finding)}</bdi>
                </b>
                {finding.omitted ? (
                  <span className="quiet">Left out</span>
                ) : (
                  <Severity severities={job.severities} severity={finding.severity} />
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
          title={edited.number ? `Finding ${edited.number}` : 'Finding, left out'}
          finding={edited}
          job={job}
          onClose={() => setEditing(undefined)}
          onReplay={() => onReplay(edited.dive, edited.time)}
        />
      )}
    </>
  );
}

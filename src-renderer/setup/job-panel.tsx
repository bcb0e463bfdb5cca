import { updateSettings } from '../station/connection';
import { useSettings } from '../station/store';
import { Switch, TextField } from '../ui/fields';
import { Section } from '../ui/layout';

const JOB_FIELDS = { title: 'Job title', client: 'Client', site: 'Site', pilot: 'Pilot' } as const;

export function JobFields() {
  const job = useSettings((settings) => settings.job);
  return (
    <Section title="This job">
      {(Object.keys(JOB_FIELDS) as (keyof typeof JOB_FIELDS)[]).map((key) => (
        <TextField
          key={key}
          label={JOB_FIELDS[key]}
          maxLength={120}
          value={job[key]}
          onCommit={(text) => updateSettings({ job: { [key]: text } })}
        />
      ))}
    </Section>
  );
}

function ListEditor({ list, label }: { list: 'preDive' | 'postDive'; label: string }) {
  const text = useSettings(({ checklists }) => checklists[list].join('\n'));
  const save = (typed: string) =>
    typed !== text &&
    updateSettings({
      checklists: {
        [list]: typed
          .split('\n')
          .map((item) => item.replace(/\s+/g, ' ').trim())
          .filter(Boolean),
      },
    });
  return (
    <label className="field">
      <span>{label}, one item a line</span>
      <textarea key={text} rows={7} defaultValue={text} onBlur={({ target }) => void save(target.value)} />
    </label>
  );
}

export function JobPanel() {
  const blockArming = useSettings(({ checklists }) => checklists.blockArming);
  return (
    <div className="columns">
      <JobFields />
      <Section title="Checklists">
        <ListEditor list="preDive" label="Before the dive" />
        <ListEditor list="postDive" label="After the dive" />
        <Switch
          label="Refuse arming until the pre-dive list is complete"
          checked={blockArming}
          onChange={(on) => updateSettings({ checklists: { blockArming: on } })}
        />
      </Section>
    </div>
  );
}

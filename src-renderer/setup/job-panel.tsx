import { formatValue } from '@shared/contract/units';
import { updateSettings } from '../station/connection';
import { useSettings, useUnit, useVehicle } from '../station/store';
import { NumberField, Switch, TextField } from '../ui/fields';
import { Section } from '../ui/layout';

const JOB_FIELDS = { title: 'Job title', client: 'Client', site: 'Site', pilot: 'Pilot' } as const;

export function JobFields() {
  const job = useSettings((settings) => settings.job);
  const depthLimit = useSettings(({ alarms }) => alarms.depthLimit);
  const [unit, { maxDepth }] = [useUnit('length'), useVehicle()];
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
      <NumberField
        label="Depth limit"
        placeholder={maxDepth ? `The vehicle's rating, ${formatValue(maxDepth, unit, 0)}` : 'None'}
        unit={unit}
        min={0.5}
        max={maxDepth ?? 11_000}
        value={depthLimit ?? undefined}
        onCommit={(limit) => updateSettings({ alarms: { depthLimit: limit } })}
        onClear={() => updateSettings({ alarms: { depthLimit: null } })}
      />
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

import type { JobEntry } from '@shared/contract/job-commands';
import { formatValue } from '@shared/display/units';
import type { Job } from '@shared/inspection/rows';
import { JOB_LABELS } from '@shared/video/overlay-fields';
import { updateSettings } from '../../station/connection';
import { change } from '../../station/edits';
import { useSettings, useUnit, useVehicle } from '../../station/store';
import { NumberField, TextField } from '../../ui/fields';
import { Section } from '../../ui/layout';
import { JobChooser } from './job-chooser';

/** With no job chosen, its fields are only the overlay's. */
export function JobFields({ jobs, job }: { jobs: JobEntry[]; job?: Job }) {
  const typed = useSettings((settings) => settings.job);
  const depthLimit = useSettings(({ alarms }) => alarms.depthLimit);
  const unit = useUnit('length');
  const { maxDepth } = useVehicle();
  const field = (key: keyof typeof JOB_LABELS) => (
    <TextField
      label={JOB_LABELS[key]}
      dir="auto"
      maxLength={120}
      value={job && key !== 'pilot' ? job[key] : typed[key]}
      onCommit={(text) =>
        job && key !== 'pilot'
          ? change('changeJob', job, { [key]: text })
          : updateSettings({ job: { [key]: text } })
      }
    />
  );
  return (
    <Section title="This job">
      <JobChooser jobs={jobs} present={job} />
      {field('title')}
      {field('client')}
      {field('site')}
      {job && (
        <TextField
          label="Asset"
          dir="auto"
          maxLength={120}
          value={job.asset}
          onCommit={(asset) => change('changeJob', job, { asset })}
        />
      )}
      {field('pilot')}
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

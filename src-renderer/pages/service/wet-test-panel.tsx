import { WET_TEST } from '@shared/contract/wet-test';
import { sends, updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { announceFile } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice } from '../../ui/layout';
import { TextArea } from '../../ui/text-area';

export function WetTestPanel() {
  const { answers, notes } = useSettings(({ wetTest }) => wetTest);
  return (
    <>
      <Notice>
        Leadline has never met a real vehicle. Follow the manual's page on the first wet test, and keep here
        what you see. Have the vehicle tied off in water, hands clear, and someone at the power switch.
      </Notice>
      <div className="columns">
        {Object.entries(WET_TEST).map(([key, [question, possible]]) => (
          <Select
            key={key}
            label={question}
            value={answers[key] ?? ''}
            options={[['', 'Not tried'], ...new Set([...possible, answers[key] ?? ''].filter(Boolean))]}
            onChange={(answer) => updateSettings({ wetTest: { answers: { ...answers, [key]: answer } } })}
          />
        ))}
      </div>
      <TextArea
        label="Anything else that you saw"
        rows={3}
        maxLength={2000}
        value={notes}
        onCommit={(text) => updateSettings({ wetTest: { notes: text } })}
      />
      <div className="row">
        <Button className="primary" onClick={sends({ type: 'saveSupportBundle' }, announceFile)}>
          Save it in a support bundle
        </Button>
      </div>
    </>
  );
}

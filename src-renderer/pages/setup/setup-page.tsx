import { sends, updateSettings } from '../../station/connection';
import { useConnection, useStation } from '../../station/store';
import { Button } from '../../ui/button';
import { confirm } from '../../station/question';
import { Notice, Section, Tabs, WidePage } from '../../ui/layout';
import { useView } from '../../station/view';
import { ChecklistsPanel } from './checklists-panel';
import { ConnectionSection } from './connection-panel';
import { ControllersPanel } from './controllers-panel';
import { InstrumentsPanel } from './instruments-panel';
import { NavigationPanel } from './navigation-panel';
import { FaultsPanel, PreferencesPanel } from './preferences-panel';
import { ExportSetup, ImportSetup } from './transfer';
import { VehiclePanel } from './vehicle-panel';
import { SecondCamera, VideoOptions, VideoSection } from './video-panel';

function teach(): void {
  const onConfirm = sends({ type: 'beginLesson' });
  if (useStation.getState().settings.connection.kind !== 'vehicle') return onConfirm();
  confirm({
    title: 'Leave the vehicle?',
    text: 'The lesson is flown on the simulator. Connect to the vehicle again afterwards.',
    verb: 'Begin',
    onConfirm,
  });
}

export default function SetupPage() {
  const dataDir = useStation((state) => state.dataDir);
  const pilot = useConnection((connection) => connection.pilot);
  const guide = () =>
    void updateSettings({ welcomed: false }).then(() => useView.setState({ page: 'fly', panel: undefined }));
  const side = (
    <Section title="This computer">
      <Button onClick={guide}>Guided set-up</Button>
      <Button onClick={teach}>First lesson: one whole job</Button>
      <ExportSetup />
      <ImportSetup />
      <p className="quiet">The set-up file holds settings, controller profiles and vehicles.</p>
      <p className="quiet">Data is kept in {dataDir}</p>
    </Section>
  );
  const connection = (
    <div className="columns">
      <ConnectionSection />
      <div className="stack">
        <VideoSection />
        <SecondCamera />
        <VideoOptions />
      </div>
    </div>
  );
  return (
    <WidePage side={side}>
      <Tabs
        label="Setup"
        tabs={{
          Connection: connection,
          Vehicle: <VehiclePanel />,
          // Only the pilot's own window can keep a button that is being mapped from acting.
          Controllers: pilot ? (
            <ControllersPanel />
          ) : (
            <Notice>Set controllers up in the pilot's own window.</Notice>
          ),
          Instruments: <InstrumentsPanel />,
          Navigation: <NavigationPanel />,
          Preferences: (
            <>
              <PreferencesPanel />
              <ChecklistsPanel />
            </>
          ),
          Simulator: <FaultsPanel />,
        }}
      />
    </WidePage>
  );
}

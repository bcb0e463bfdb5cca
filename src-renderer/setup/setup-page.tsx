import { updateSettings } from '../station/connection';
import { useStation } from '../station/store';
import { Button } from '../ui/button';
import { Section, Tabs, WidePage } from '../ui/layout';
import { useView } from '../view';
import { ConnectionSection } from './connection-panel';
import { ControllersPanel } from './controllers-panel';
import { JobPanel } from './job-panel';
import { NavigationPanel } from './navigation-panel';
import { FaultsPanel, PreferencesPanel } from './preferences-panel';
import { ExportSetup, ImportSetup } from './transfer';
import { VehiclePanel } from './vehicle-panel';
import { VideoOptions, VideoSection } from './video-panel';

export default function SetupPage() {
  const dataDir = useStation((state) => state.dataDir);
  const guide = () =>
    void updateSettings({ welcomed: false }).then(() => useView.setState({ page: 'fly', panel: undefined }));
  const side = (
    <Section title="This computer">
      <Button onClick={guide}>Guided set-up</Button>
      <ExportSetup />
      <ImportSetup />
      <p className="quiet">
        The set-up file holds settings, controller profiles, vehicles and any stream password.
      </p>
      <p className="quiet">Data is kept in {dataDir}</p>
    </Section>
  );
  const connection = (
    <div className="columns">
      <ConnectionSection />
      <div className="stack">
        <VideoSection />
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
          Controllers: <ControllersPanel />,
          Navigation: <NavigationPanel />,
          Preferences: <PreferencesPanel />,
          Job: <JobPanel />,
          Simulator: <FaultsPanel />,
        }}
      />
    </WidePage>
  );
}

import { useVehicle } from '../../station/store';
import { Tabs, WidePage } from '../../ui/layout';
import { BackupsPanel } from './backups-panel';
import { BusPanel } from './bus-panel';
import { HealthPanel, Identity } from './health-panel';
import { InstrumentsPanel } from './instruments-panel';
import { DoctorPanel, MonitorPanel } from './monitor-panel';
import { RegistersPanel } from './registers-panel';
import { WetTestPanel } from './wet-test-panel';

export default function ServicePage() {
  // A module's configuration registers move between firmware versions, so only a PRO4's are edited by name.
  const registers = useVehicle().driver === 'pro4' && {
    Registers: <RegistersPanel />,
    Backups: <BackupsPanel />,
  };
  return (
    <WidePage side={<Identity />}>
      <Tabs
        label="Service"
        tabs={{
          Health: <HealthPanel />,
          ...registers,
          Bus: <BusPanel />,
          Monitor: <MonitorPanel />,
          Instruments: <InstrumentsPanel />,
          Doctor: <DoctorPanel />,
          'Wet test': <WetTestPanel />,
        }}
      />
    </WidePage>
  );
}

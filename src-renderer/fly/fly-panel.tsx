import { useVehicle } from '../station/store';
import { Tabs } from '../ui/layout';
import { useView, type FlyPanel as Panel } from '../view';
import { ChecklistPanel } from './checklist-panel';
import { ControlsPanel } from './controls-panel';
import { FlightCharts } from './flight-charts';
import { PlanPanel } from './plan-panel';

const TITLES: Record<Panel, string> = {
  controls: 'Controls',
  charts: 'Charts',
  plan: 'Plan view',
  checklist: 'Checklists',
};

export default function FlyPanel() {
  const panel = useView((view) => view.panel) ?? 'controls';
  const { thrusters } = useVehicle();
  return (
    <Tabs
      label="Flight panels"
      value={TITLES[panel]}
      onChange={(title) =>
        useView.setState({ panel: (Object.keys(TITLES) as Panel[]).find((name) => TITLES[name] === title) })
      }
      tabs={{
        [TITLES.controls]: <ControlsPanel />,
        [TITLES.charts]: <FlightCharts thrusters={thrusters} />,
        [TITLES.plan]: <PlanPanel />,
        [TITLES.checklist]: <ChecklistPanel />,
      }}
    />
  );
}

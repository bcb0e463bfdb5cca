import { lazy, Suspense } from 'react';
import { useSonarKind } from '../../sonar/sonar-actions';
import { useVehicle } from '../../station/store';
import { Loading, Tabs } from '../../ui/layout';
import { useView, type FlyPanel as Panel } from '../../view';
import { ChecklistPanel } from './checklist-panel';
import { ControlsPanel } from './controls-panel';
import { JobPanel } from './job-panel';
import { PlanPanel } from './plan-panel';
import { SonarPanel } from './sonar-panel';

// The chart library is large, and the controls must not wait for it.
const FlightCharts = lazy(async () => ({
  default: (await import('../../panels/flight-charts')).FlightCharts,
}));

const TITLES: Record<Panel, string> = {
  controls: 'Controls',
  charts: 'Charts',
  plan: 'Plan view',
  checklist: 'Checklists',
  sonar: 'Sonar',
  job: 'Job',
};

export default function FlyPanel() {
  const sonar = useSonarKind();
  const panel = useView(({ panel: open }) => (open === 'sonar' && !sonar ? undefined : open)) ?? 'controls';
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
        ...(sonar && { [TITLES.sonar]: <SonarPanel kind={sonar} /> }),
        [TITLES.job]: <JobPanel />,
        [TITLES.charts]: (
          <Suspense fallback={<Loading what="the charts" />}>
            <FlightCharts thrusters={thrusters} />
          </Suspense>
        ),
        [TITLES.plan]: <PlanPanel />,
        [TITLES.checklist]: <ChecklistPanel />,
      }}
    />
  );
}

import { lazy, Suspense } from 'react';
import { useSonarKind } from '../../sonar/sonar-actions';
import { useVehicle } from '../../station/store';
import { useView, type FlyPanel as Panel } from '../../station/view';
import { Loading, Tabs } from '../../ui/layout';
import { ChecklistPanel } from './checklist-panel';
import { ControlsPanel } from './controls-panel';
import { JobPanel } from './job-panel';
import { PlanPanel } from './plan-panel';
import { SonarPanel } from './sonar-panel';

// The plotting library is large, and the controls must not wait for it.
const FlightPlots = lazy(async () => ({
  default: (await import('../../plots/flight-plots')).FlightPlots,
}));

const TITLES: Record<Panel, string> = {
  controls: 'Controls',
  plots: 'Plots',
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
        [TITLES.plots]: (
          <Suspense fallback={<Loading what="the plots" />}>
            <FlightPlots thrusters={thrusters} />
          </Suspense>
        ),
        [TITLES.plan]: <PlanPanel />,
        [TITLES.checklist]: <ChecklistPanel />,
      }}
    />
  );
}

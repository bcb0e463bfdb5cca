import { Notice, Tabs, WidePage } from '../../ui/layout';
import { AutotunePanel } from './autotune-panel';
import { GainsPanel, SaveBar } from './gains-panel';
import { LearningPanel } from './learning-panel';
import { ModesPanel } from './modes-panel';
import { useLoop } from './selection';
import { StepPanel } from './step-panel';
import { ThrustersPanel } from './thrusters-panel';
import { TunePlots } from './tune-plots';

export default function TunePage() {
  const loop = useLoop();
  const none = <Notice>This vehicle has no mode that controls anything. Make one under Modes.</Notice>;
  const tabs = {
    Plots: loop ? <TunePlots dof={loop.dof} /> : none,
    'Step test': loop ? <StepPanel key={loop.dof} loop={loop} /> : none,
    Autotune: loop ? <AutotunePanel loop={loop} /> : none,
    Learning: loop ? <LearningPanel loop={loop} /> : none,
    Thrusters: <ThrustersPanel />,
    Modes: <ModesPanel />,
  };
  return (
    <WidePage side={loop ? <GainsPanel loop={loop} /> : <SaveBar />}>
      <Tabs label="Tuning" tabs={tabs} />
    </WidePage>
  );
}

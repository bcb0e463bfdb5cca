import {
  Activity,
  Anchor,
  ArrowDownToLine,
  Camera,
  ChartLine,
  Circle,
  Compass,
  Flag,
  Minus,
  Navigation,
  Plus,
  Settings,
  SlidersHorizontal,
  Square,
  Wrench,
  type LucideIcon,
} from 'lucide-react';
import type { Action } from '@shared/contract/actions';
import { ActionButton } from '../input/action-button';
import { useFlight, useStation } from '../station/store';
import { Button } from '../ui/button';
import { useView, type FlyPanel, type Page } from '../view';

const PAGES: [Page, string, LucideIcon][] = [
  ['fly', 'Fly', Navigation],
  ['camera', 'Camera', Camera],
  ['tune', 'Tune', Activity],
  ['dives', 'Dives', Anchor],
  ['service', 'Service', Wrench],
  ['setup', 'Setup', Settings],
];

function Stepper({
  label,
  share,
  down,
  up,
}: {
  label: string;
  share: number | undefined;
  down: Action;
  up: Action;
}) {
  return (
    <div className="stepper">
      <ActionButton action={down} icon={Minus} />
      <span>
        <small>{label}</small>
        {share === undefined ? '–' : `${Math.round(100 * share)} %`}
      </span>
      <ActionButton action={up} icon={Plus} />
    </div>
  );
}

function PanelButton({ panel, icon, label }: { panel: FlyPanel; icon: LucideIcon; label: string }) {
  const open = useView((view) => view.page === 'fly' && view.panel === panel);
  return (
    <Button
      icon={icon}
      aria-label={label}
      pressed={open}
      onClick={() => useView.setState({ page: 'fly', panel: open ? undefined : panel })}
    />
  );
}

export function ControlBar() {
  const page = useView((view) => view.page);
  const recording = useStation((state) => ['recording', 'waiting'].includes(state.recording.phase));
  return (
    <footer className="control-bar">
      <nav aria-label="Pages">
        {PAGES.map(([name, label, icon]) => (
          <Button
            key={name}
            icon={icon}
            aria-current={name === page ? 'page' : undefined}
            onClick={() => useView.setState({ page: name, panel: undefined })}
          >
            {label}
          </Button>
        ))}
      </nav>
      <ActionButton
        action="headingHold"
        icon={Compass}
        pressed={useFlight(({ holds }) => holds.heading.on) ?? false}
      >
        Heading hold
      </ActionButton>
      <ActionButton
        action="depthHold"
        icon={ArrowDownToLine}
        pressed={useFlight(({ holds }) => holds.depth.on) ?? false}
      >
        Depth hold
      </ActionButton>
      <Stepper label="Gain" share={useFlight(({ gain }) => gain)} down="gainDown" up="gainUp" />
      <Stepper
        label="Lights"
        share={useFlight(({ accessories }) => accessories.lights)}
        down="lightsDown"
        up="lightsUp"
      />
      <ActionButton action="mark" icon={Flag}>
        Mark
      </ActionButton>
      <ActionButton
        action="record"
        icon={recording ? Square : Circle}
        pressed={recording}
        aria-label="Record"
      >
        Rec
      </ActionButton>
      <PanelButton panel="controls" icon={SlidersHorizontal} label="Controls" />
      <PanelButton panel="charts" icon={ChartLine} label="Charts" />
    </footer>
  );
}

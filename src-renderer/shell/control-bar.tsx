import {
  Activity,
  Anchor,
  ArrowDownToLine,
  ArrowUpFromLine,
  Camera,
  ChartLine,
  Circle,
  Compass,
  Flag,
  MapIcon,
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
import { KINDS } from '@shared/instruments/kinds';
import { ActionButton } from '../input/action-button';
import { useFlight, useStation } from '../station/store';
import { useView, type FlyPanel, type Page } from '../station/view';
import { Button } from '../ui/button';

const PAGES: [Page, string, LucideIcon][] = [
  ['fly', 'Fly', Navigation],
  ['chart', 'Chart', MapIcon],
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
  className = '',
}: {
  label: string;
  share: number | undefined;
  down: Action;
  up: Action;
  className?: string;
}) {
  return (
    <div className={`stepper ${className}`}>
      <ActionButton action={down} icon={Minus} />
      <span>
        <small>{label}</small>
        {share === undefined ? '–' : `${Math.round(100 * share)} %`}
      </span>
      <ActionButton action={up} icon={Plus} />
    </div>
  );
}

function HoldButton({
  hold,
  icon,
  name,
}: {
  hold: 'heading' | 'depth' | 'altitude';
  icon: LucideIcon;
  name: string;
}) {
  const on = useFlight(({ holds }) => holds[hold].on) ?? false;
  return (
    <ActionButton
      action={`${hold}Hold`}
      icon={icon}
      className="stacked"
      aria-label={`${name} hold`}
      pressed={on}
    >
      <span>
        {name}
        <span className="more-words"> hold</span>
      </span>
    </ActionButton>
  );
}

/** It stays while a lock comes and goes, so that the buttons beside it keep their places. */
const useHasAltitude = () =>
  useStation(
    ({ instruments, settings, flight }) =>
      instruments.some(({ kind }) => KINDS[kind].gives.includes('altitude')) ||
      settings.rowe.on ||
      flight?.references?.bottomDepth !== undefined,
  );

function PanelButton({ panel, icon, label }: { panel: FlyPanel; icon: LucideIcon; label: string }) {
  const open = useView((view) => view.page === 'fly' && view.panel === panel);
  return (
    <Button
      icon={icon}
      className={panel === 'controls' ? 'stacked' : 'stacked roomy'}
      pressed={open}
      onClick={() => useView.setState({ page: 'fly', panel: open ? undefined : panel })}
    >
      {label}
    </Button>
  );
}

export function ControlBar() {
  const page = useView((view) => view.page);
  const hasAltitude = useHasAltitude();
  const recording = useStation((state) => ['recording', 'waiting'].includes(state.recording.phase));
  return (
    <footer className="control-bar">
      <nav aria-label="Pages">
        {PAGES.map(([name, label, icon]) => (
          <Button
            key={name}
            icon={icon}
            className={name === page ? 'stacked' : 'stacked plain'}
            aria-current={name === page ? 'page' : undefined}
            onClick={() => useView.setState({ page: name, panel: undefined })}
          >
            {label}
          </Button>
        ))}
      </nav>
      {hasAltitude && <HoldButton hold="altitude" icon={ArrowUpFromLine} name="Altitude" />}
      <HoldButton hold="heading" icon={Compass} name="Heading" />
      <HoldButton hold="depth" icon={ArrowDownToLine} name="Depth" />
      <Stepper label="Gain" share={useFlight(({ gain }) => gain)} down="gainDown" up="gainUp" />
      <Stepper
        label="Lights"
        className="roomy"
        share={useFlight(({ accessories }) => accessories.lights)}
        down="lightsDown"
        up="lightsUp"
      />
      <ActionButton action="mark" icon={Flag} className="stacked">
        Mark
      </ActionButton>
      <ActionButton
        action="record"
        icon={recording ? Square : Circle}
        pressed={recording}
        className="stacked"
      >
        Record
      </ActionButton>
      <PanelButton panel="controls" icon={SlidersHorizontal} label="Controls" />
      <PanelButton panel="plots" icon={ChartLine} label="Plots" />
    </footer>
  );
}

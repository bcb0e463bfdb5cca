import * as icons from 'lucide-react';
import type { Action } from '@shared/contract/actions';
import { KINDS } from '@shared/instruments/kinds';
import { ActionButton } from '../input/action-button';
import { useFlight, useStation } from '../station/store';
import { useView, type FlyPanel, type Page } from '../station/view';
import { Button } from '../ui/button';

const PAGES: [Page, string, icons.LucideIcon][] = [
  ['fly', 'Fly', icons.Navigation],
  ['chart', 'Chart', icons.MapIcon],
  ['camera', 'Camera', icons.Camera],
  ['tune', 'Tune', icons.Activity],
  ['dives', 'Dives', icons.Anchor],
  ['service', 'Service', icons.Wrench],
  ['setup', 'Setup', icons.Settings],
];

function Stepper(props: {
  label: string;
  share: number | undefined;
  down: Action;
  up: Action;
  className?: string;
}) {
  const { label, share, down, up, className = '' } = props;
  return (
    <div className={`stepper ${className}`}>
      <ActionButton action={down} icon={icons.Minus} />
      <span>
        <small>{label}</small>
        {share === undefined ? '–' : `${Math.round(100 * share)} %`}
      </span>
      <ActionButton action={up} icon={icons.Plus} />
    </div>
  );
}

function HoldButton(props: { hold: 'heading' | 'depth' | 'altitude'; icon: icons.LucideIcon; name: string }) {
  const { hold, icon, name } = props;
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

function PanelButton({ panel, icon, label }: { panel: FlyPanel; icon: icons.LucideIcon; label: string }) {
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
      {hasAltitude && <HoldButton hold="altitude" icon={icons.ArrowUpFromLine} name="Altitude" />}
      <HoldButton hold="heading" icon={icons.Compass} name="Heading" />
      <HoldButton hold="depth" icon={icons.ArrowDownToLine} name="Depth" />
      <Stepper label="Gain" share={useFlight(({ gain }) => gain)} down="gainDown" up="gainUp" />
      <Stepper
        label="Lights"
        className="roomy"
        share={useFlight(({ accessories }) => accessories.lights)}
        down="lightsDown"
        up="lightsUp"
      />
      <ActionButton action="mark" icon={icons.Flag} className="stacked">
        Mark
      </ActionButton>
      <ActionButton
        action="record"
        icon={recording ? icons.Square : icons.Circle}
        pressed={recording}
        className="stacked"
      >
        Record
      </ActionButton>
      <PanelButton panel="controls" icon={icons.SlidersHorizontal} label="Controls" />
      <PanelButton panel="plots" icon={icons.ChartLine} label="Plots" />
    </footer>
  );
}

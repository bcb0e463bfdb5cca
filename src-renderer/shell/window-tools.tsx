import * as icons from 'lucide-react';
import { useSyncExternalStore } from 'react';
import { toggleFullScreen } from '../input/full-screen';
import { perform } from '../input/perform';
import { act } from '../station/connection';
import { useArmed, useConnection, useStation } from '../station/store';
import { Button } from '../ui/button';
import { ClosesPopover, Popover } from '../ui/popover';
import { SECOND_KEY, useView } from '../station/view';
import { useBattery } from './battery';

const ROOMY = matchMedia('(min-width: 1200px)');
const watchRoom = (changed: () => void) => {
  ROOMY.addEventListener('change', changed);
  return () => ROOMY.removeEventListener('change', changed);
};

/** With no opener, so that it gets a process of its own and cannot hold up the sticks. */
const openSecondWindow = () =>
  act({ type: 'inviteSecondWindow' }, (key) => {
    const address = new URL(location.href);
    address.searchParams.set('second', key);
    window.open(address, '_blank', 'noopener,popup,width=1280,height=720');
  });

type Tool = [label: string, icon: icons.LucideIcon, use: () => unknown];

/** The desktop has no title bar: holding down one of Windows' own buttons halts the thread that has the serial port. */
function useTools(): Tool[] {
  const frameless = useStation((state) => state.frameless);
  const armed = useArmed();
  const pilot = useConnection((connection) => connection.pilot);
  const isSecond = SECOND_KEY !== undefined;
  const tools: (Tool | false)[] = [
    pilot && !isSecond && ['Second window', icons.MonitorUp, openSecondWindow],
    isSecond && ['Clean picture', icons.Image, () => useView.setState({ clean: true })],
    ['Full screen', icons.Maximize, toggleFullScreen],
    ['Help', icons.CircleHelp, () => perform('help')],
    frameless &&
      !isSecond &&
      !armed && ['Minimise', icons.Minus, () => act({ type: 'window', action: 'minimise' })],
    frameless && !isSecond && ['Quit', icons.X, () => act({ type: 'window', action: 'close' })],
    isSecond && ['Close this window', icons.X, () => window.close()],
  ];
  return tools.filter((tool) => tool !== false);
}

function Battery() {
  const { level, charging } = useBattery();
  // A computer without a battery reports one that is full and charging.
  if (charging && level === 1) return null;
  const Icon = charging ? icons.BatteryCharging : icons.BatteryMedium;
  return (
    <span className="battery">
      <Icon size={18} role="img" aria-label="Battery" />
      {Math.round(100 * level)} %
    </span>
  );
}

/** In the bar where there is room for them, and otherwise behind one button. */
export function WindowTools() {
  const tools = useTools();
  if (useSyncExternalStore(watchRoom, () => ROOMY.matches))
    return (
      <>
        <Battery />
        {tools.map(([label, icon, use]) => (
          <Button
            key={label}
            className="plain"
            icon={icon}
            aria-label={label}
            title={label}
            onClick={() => void use()}
          />
        ))}
      </>
    );
  return (
    <Popover
      label="More"
      trigger={<Button className="plain" icon={icons.EllipsisVertical} aria-label="More" />}
    >
      <Battery />
      {tools.map(([label, icon, use]) => (
        <ClosesPopover key={label}>
          <Button icon={icon} onClick={() => void use()}>
            {label}
          </Button>
        </ClosesPopover>
      ))}
    </Popover>
  );
}

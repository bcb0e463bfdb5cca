import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, X, type LucideIcon } from 'lucide-react';
import type { CameraMenuKey } from '@shared/protocol/pro4';
import { act, sends } from '../station/connection';
import { useFlight } from '../station/store';
import { Button } from '../ui/button';
import { Switch } from '../ui/fields';
import { Section } from '../ui/layout';
import { percent } from '../ui/readout';
import { Slider } from '../ui/slider';

const MENU_KEYS: [CameraMenuKey, string, LucideIcon?][] = [
  ['menu', 'Menu'],
  ['up', 'Menu up', ArrowUp],
  ['down', 'Menu down', ArrowDown],
  ['left', 'Menu left', ArrowLeft],
  ['right', 'Menu right', ArrowRight],
  ['off', 'Menu off', X],
];

export function OwnCameraControls() {
  const accessories = useFlight((flight) => flight.accessories);
  if (!accessories) return null;
  const set = (change: Partial<typeof accessories>) => act({ type: 'setAccessories', ...change });
  const degree = Math.PI / 180;
  return (
    <Section title="PRO4 camera">
      <Slider
        label="Tilt"
        value={Math.round(accessories.tilt / degree)}
        min={-90}
        max={90}
        step={1}
        format={(tilt) => `${tilt}°`}
        onChange={(tilt) => set({ tilt: tilt * degree })}
        onReset={() => set({ tilt: 0 })}
      />
      <Slider
        label="Focus"
        value={accessories.focus}
        min={-1}
        max={1}
        step={0.01}
        format={percent}
        onChange={(focus) => set({ focus })}
        onReset={() => set({ focus: 0 })}
      />
      <Switch
        label="Use the other camera"
        checked={accessories.otherCamera}
        onChange={(otherCamera) => set({ otherCamera })}
      />
      <div className="row tight" role="group" aria-label="The camera's own menu">
        {MENU_KEYS.map(([key, label, icon]) => (
          <Button
            once={false}
            key={key}
            icon={icon}
            className="grow"
            aria-label={icon && label}
            onClick={sends({ type: 'cameraMenu', key })}
          >
            {!icon && label}
          </Button>
        ))}
      </div>
      <p className="quiet">The menu appears on the picture. Exposure and white balance are in it.</p>
    </Section>
  );
}

import { formatValue, type Quantity } from '@shared/contract/units';
import type { Dof } from '@shared/control/axes';
import { TURN } from '@shared/maths/scalar';
import { findLoop, lawObjection, type LawName } from '@shared/vehicle/vehicle';
import { ActionButton } from '../input/action-button';
import { act, editAndSave } from '../station/connection';
import { useReading } from '../station/feed';
import { useArmed, useFlight, useUnit, useVehicle } from '../station/store';
import { Button } from '../ui/button';
import { confirm } from '../ui/confirm';
import { NumberField, Segmented, Switch } from '../ui/fields';
import { Notice, Section } from '../ui/layout';
import { percent } from '../ui/readout';
import { Slider } from '../ui/slider';

/** A vehicle that reads no deeper than this is at the surface or on deck. */
const AFLOAT = 0.3;

const HOLD_LAWS: [LawName, string][] = [
  ['pid', 'PID'],
  ['adaptive', 'Self-tuning'],
  ['onboard', "Vehicle's own"],
];

export function TargetField({
  label,
  dof,
  quantity,
}: {
  label: string;
  dof: Dof | 'altitude';
  quantity: Quantity;
}) {
  const unit = useUnit(quantity);
  const target = useReading(
    dof === 'altitude' ? 'altitudeTarget' : `${dof}.setpoint`,
    10 ** -unit.decimals / unit.factor,
  );
  const range = dof === 'yaw' ? { min: 0, max: TURN } : {};
  const value = dof === 'yaw' ? target - TURN * Math.floor(target / TURN) : target;
  return (
    <NumberField
      label={label}
      placeholder="Off"
      deliberate
      unit={unit}
      {...range}
      value={value}
      onCommit={(typed) => act({ type: 'setTarget', dof, value: typed })}
    />
  );
}

/** A pilot's shortcut to what the Tune page sets for each axis. */
function HoldLaw() {
  const vehicle = useVehicle();
  const loops = [
    findLoop(vehicle, 'yaw', vehicle.holds.heading),
    findLoop(vehicle, 'z', vehicle.holds.depth),
  ].filter((loop) => loop !== undefined);
  if (loops.length === 0) return null;
  const choose = (value: LawName) =>
    editAndSave(loops.map(({ mode, dof }) => ({ path: ['leadline', 'modes', mode, dof, 'law'], value })));
  const options = HOLD_LAWS.filter(([law]) => !lawObjection(law, 'yaw', vehicle.driver));
  return (
    <Segmented
      label="Heading and depth are held by"
      value={loops.every(({ law }) => law === loops[0]!.law) ? loops[0]!.law : ('' as LawName)}
      options={options}
      onChange={choose}
    />
  );
}

function ZeroDepth() {
  const [armed, unit, depth] = [useArmed(), useUnit('length'), useReading('depth', 0.1, 'calm')];
  const canUndo = useFlight((flight) => flight.canUndoZero);
  const zero = () => void act({ type: 'zeroDepth' });
  const ask = () =>
    confirm({
      title: 'Zero the depth here?',
      text: `The depth reads ${formatValue(depth, unit, 1)}. If the vehicle is under water, every depth from now on will be wrong, and the depth limit with it.`,
      verb: 'Zero it',
      onConfirm: zero,
    });
  return (
    <>
      <Button className="grow" onClick={armed || depth > AFLOAT ? ask : zero}>
        Zero depth
      </Button>
      {canUndo && (
        <Button className="grow" onClick={() => void act({ type: 'undoZeroDepth' })}>
          Undo zero
        </Button>
      )}
    </>
  );
}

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
    </Section>
  );
}

export function ControlsPanel() {
  const lights = useFlight(({ accessories }) => accessories.lights);
  const isPro4 = useVehicle().driver === 'pro4';
  if (lights === undefined) return <Notice>No vehicle is connected. Choose one in Setup.</Notice>;
  return (
    <>
      <Section title="Holds">
        <div className="row">
          <TargetField label="Heading target" dof="yaw" quantity="angle" />
          <TargetField label="Depth target" dof="z" quantity="length" />
        </div>
        <HoldLaw />
        <div className="row">
          <ZeroDepth />
          <Button className="grow" onClick={() => void act({ type: 'zeroTurns' })}>
            Zero turns
          </Button>
        </div>
      </Section>
      <Section title={isPro4 ? 'Lights and manipulator' : 'Lights'}>
        <Slider
          label="Lights"
          value={lights}
          min={0}
          max={1}
          step={0.01}
          format={percent}
          onChange={(level) => act({ type: 'setAccessories', lights: level })}
        />
        {isPro4 && (
          <div className="row">
            <ActionButton action="open" className="grow">
              Open jaws
            </ActionButton>
            <ActionButton action="close" className="grow">
              Close jaws
            </ActionButton>
          </div>
        )}
      </Section>
      {isPro4 && <OwnCameraControls />}
    </>
  );
}

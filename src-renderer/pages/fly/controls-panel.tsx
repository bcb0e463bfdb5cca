import type { Command } from '@shared/contract/commands';
import { onCompass } from '@shared/contract/position';
import { TURN } from '@shared/maths/scalar';
import { DOF_INFO } from '@shared/vehicle/axes';
import { findLoop, lawObjection, type LawName } from '@shared/vehicle/vehicle';
import { ActionButton } from '../../input/action-button';
import { OwnCameraControls } from '../../panels/own-camera-controls';
import { act, editAndSave } from '../../station/connection';
import { steer } from '../../station/steer';
import { useReading } from '../../station/feed';
import { useNorth } from '../../station/north';
import { useConnection, useFlight, useUnit, useVehicle } from '../../station/store';
import { NumberField, Segmented } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { percent } from '../../ui/readout';
import { Slider } from '../../ui/slider';
import { References } from './references';

const HOLD_LAWS: [LawName, string][] = [
  ['pid', 'PID'],
  ['adaptive', 'Self-tuning'],
  ['onboard', "Vehicle's own"],
];

export function TargetField({ label, dof }: { label: string; dof: Command<'setTarget'>['dof'] }) {
  const isLength = dof === 'altitude' || dof === 'standOff';
  const { correction } = useNorth();
  const unit = useUnit(isLength ? 'length' : DOF_INFO[dof].quantity);
  const target = useReading(
    isLength ? `${dof}Target` : `${dof}.setpoint`,
    10 ** -unit.decimals / unit.factor,
  );
  const range = dof === 'yaw' ? { min: 0, max: TURN } : {};
  const value = dof === 'yaw' ? onCompass(target + correction) : target;
  return (
    <NumberField
      label={label}
      placeholder="Off"
      deliberate
      unit={unit}
      {...range}
      value={value}
      onCommit={(typed) =>
        steer(() => ({ type: 'setTarget', dof, value: dof === 'yaw' ? typed - correction : typed }))
      }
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

export function ControlsPanel() {
  const { north } = useNorth();
  const lights = useFlight(({ accessories }) => accessories.lights);
  const isPro4 = useVehicle().driver === 'pro4';
  const hasAltitude = useFlight(({ holds }) => holds.altitude.unavailable === undefined);
  // The jaws run while a button is held, and only the pilot's own window says what is held.
  const pilot = useConnection((connection) => connection.pilot);
  if (lights === undefined) return <Notice>No vehicle is connected. Choose one in Setup.</Notice>;
  return (
    <>
      <Section title="Holds">
        <div className="row">
          <TargetField label="Heading target" dof="yaw" />
          <TargetField label="Depth target" dof="z" />
          {hasAltitude && <TargetField label="Altitude" dof="altitude" />}
        </div>
        <p className="quiet">Headings are from {north} north.</p>
        <HoldLaw />
      </Section>
      <References />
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
        {isPro4 && pilot && (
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

import { unitOf } from '@shared/display/units';
import type { Vector3 } from '@shared/maths/rotation';
import type { Mounting } from '@shared/navigation/report';
import { useUnit } from '../../station/store';
import { NumberField, Switch } from '../../ui/fields';

const PARTS = { offset: ['Forward', 'Starboard', 'Down'], rotation: ['Roll', 'Pitch', 'Yaw'] };

interface Props {
  of: string;
  mounting: Mounting;
  onChange: (mounting: Mounting) => unknown;
}

export function MountingFields({ of, mounting, onChange }: Props) {
  const units = { offset: useUnit('length'), rotation: unitOf('angle') };
  return (['offset', 'rotation'] as const).map((part) => (
    <div className="row" key={part} role="group" aria-label={`${of} mounting ${part}`}>
      {PARTS[part].map((label, i) => (
        <NumberField
          key={label}
          label={label}
          unit={units[part]}
          value={mounting[part][i]}
          onCommit={(value) => onChange({ ...mounting, [part]: mounting[part].with(i, value) as Vector3 })}
        />
      ))}
    </div>
  ));
}

/** Only what moves a fix on the chart. */
export function TransducerFields({ mounting, onChange }: Omit<Props, 'of'>) {
  const length = useUnit('length');
  const angle = unitOf('angle');
  const fields = [
    ['offset', 0],
    ['offset', 1],
    ['rotation', 2],
  ] as const;
  return (
    <>
      <div className="row" role="group" aria-label="The transducer's mounting">
        {fields.map(([part, i]) => (
          <NumberField
            key={i}
            label={PARTS[part][i]!}
            unit={part === 'offset' ? length : angle}
            value={mounting[part][i]}
            onCommit={(value) => onChange({ ...mounting, [part]: mounting[part].with(i, value) as Vector3 })}
          />
        ))}
      </div>
      <p className="quiet">Of the transducer, from the boat's GPS antenna. Yaw is added to every bearing.</p>
    </>
  );
}

export function HeadFields({ mounting, onChange }: Omit<Props, 'of'>) {
  const turn = (axis: number, angle: number) =>
    onChange({ ...mounting, rotation: mounting.rotation.with(axis, angle) as Vector3 });
  return (
    <>
      <Switch
        label="Mounted upside down"
        checked={Math.cos(mounting.rotation[0]) < 0}
        onChange={(on) => turn(0, on ? Math.PI : 0)}
      />
      <NumberField
        label="Turned to starboard by"
        unit={unitOf('angle')}
        min={-2 * Math.PI}
        max={2 * Math.PI}
        value={mounting.rotation[2]}
        onCommit={(angle) => turn(2, angle)}
      />
    </>
  );
}

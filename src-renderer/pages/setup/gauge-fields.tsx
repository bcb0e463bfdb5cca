import { unitOf } from '@shared/display/units';
import { STEEL_SOUND_SPEED } from '@shared/instruments/cygnus';
import type { GaugeOptions } from '@shared/instruments/kind';
import { NumberField, TextField } from '../../ui/fields';

interface Props {
  gauge: GaugeOptions;
  onChange: (part: GaugeOptions) => Promise<boolean>;
}

export function ThicknessFields({ gauge, onChange }: Props) {
  return (
    <NumberField
      label="Speed of sound in the material"
      placeholder={`${STEEL_SOUND_SPEED}, for steel`}
      unit={{ ...unitOf('speed'), decimals: 0 }}
      min={1000}
      max={10_000}
      value={gauge.soundSpeed ?? undefined}
      onCommit={(soundSpeed) => onChange({ soundSpeed })}
      onClear={() => onChange({ soundSpeed: null })}
    />
  );
}

export function TextGaugeFields({ gauge, onChange }: Props) {
  const field = (key: 'name' | 'unit' | 'after', label: string, placeholder: string) => (
    <TextField
      whole
      label={label}
      placeholder={placeholder}
      value={gauge[key] ?? ''}
      onCommit={(text) => onChange({ [key]: text.trim() })}
    />
  );
  return (
    <>
      <div className="row">
        {field('name', 'Name', 'Value')}
        {field('unit', 'Unit', 'As it prints')}
      </div>
      <div className="row">
        {field('after', 'Read after', 'The line’s start')}
        <NumberField
          label="Which number"
          unit={unitOf('count')}
          min={1}
          max={50}
          value={gauge.place ?? 1}
          onCommit={(place) => onChange({ place: Math.round(place) })}
        />
      </div>
    </>
  );
}

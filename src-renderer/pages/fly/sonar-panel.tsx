import { Minus, Plus } from 'lucide-react';
import type { Action } from '@shared/contract/actions';
import type { Settings } from '@shared/contract/settings';
import { formatValue } from '@shared/display/units';
import { KINDS, type KindName } from '@shared/instruments/kinds';
import { ActionButton } from '../../input/action-button';
import { LiveSonar } from '../../panels/live-sonar';
import { updateSettings } from '../../station/connection';
import { useFlight, useSettings, useUnit } from '../../station/store';
import { NumberField, Segmented, Select, Switch } from '../../ui/fields';
import { percent, Readout } from '../../ui/readout';
import { useView } from '../../station/view';
import { TargetField } from './controls-panel';

const set = (sonar: Partial<Settings['sonar']>) => updateSettings({ sonar });

function Step({ label, text, down, up }: { label: string; text: string; down: Action; up: Action }) {
  return (
    <div className="stepper sonar-step">
      <ActionButton action={down} icon={Minus} />
      <span className="grow">
        <small>{label}</small>
        {text}
      </span>
      <ActionButton action={up} icon={Plus} />
    </div>
  );
}

export function SonarPanel({ kind }: { kind: KindName }) {
  const { range, gain, sector, frequency, soundSpeed, palette, warnWithin, onChart } = useSettings(
    ({ sonar }) => sonar,
  );
  const length = useUnit('length');
  const speed = useUnit('speed');
  const large = useView((view) => view.large === 'sonar');
  const { mostRangeM, hasFrequencies } = KINDS[kind].sonar!;
  return (
    <>
      {!large && <LiveSonar />}
      <div className="row">
        <Step
          label="Range"
          text={formatValue(Math.min(range, mostRangeM), length, 0)}
          down="sonarNearer"
          up="sonarFurther"
        />
        <Step label="Gain" text={percent(gain)} down="sonarGainDown" up="sonarGainUp" />
      </div>
      <div className="row">
        <Step label="Sector" text={`${sector}°`} down="sonarNarrower" up="sonarWider" />
        {hasFrequencies && (
          <Segmented
            bare
            label="Frequency"
            value={frequency}
            options={[
              ['low', 'Low kHz'],
              ['high', 'High kHz'],
            ]}
            onChange={(now) => set({ frequency: now })}
          />
        )}
      </div>
      <div className="row ends">
        <ActionButton
          action="standOff"
          className="grow"
          pressed={useFlight(({ holds }) => holds.standOff.on) ?? false}
        >
          Stand-off hold
        </ActionButton>
        <TargetField label="Stand off" dof="standOff" quantity="length" />
      </div>
      <p className="quiet">
        Wall ahead: <Readout channel="wallRange" quantity="length" />. Tap the picture for a range and
        bearing, and again for a length.
      </p>
      <div className="row">
        <NumberField
          label="Warn within"
          placeholder="Never"
          unit={length}
          min={0.5}
          max={100}
          value={warnWithin ?? undefined}
          onCommit={(now) => set({ warnWithin: now })}
          onClear={() => set({ warnWithin: null })}
        />
        <NumberField
          label="Speed of sound"
          placeholder="Automatic"
          unit={{ ...speed, decimals: 0 }}
          min={1350}
          max={1650}
          value={soundSpeed ?? undefined}
          onCommit={(now) => set({ soundSpeed: now })}
          onClear={() => set({ soundSpeed: null })}
        />
      </div>
      <Select
        label="Colours"
        value={palette}
        options={[
          ['auto', 'As the theme'],
          ['amber', 'Amber'],
          ['grey', 'Grey'],
          ['sunlight', 'Sunlight'],
        ]}
        onChange={(now) => set({ palette: now })}
      />
      <Switch label="Lay it over the chart" checked={onChart} onChange={(on) => set({ onChart: on })} />
    </>
  );
}

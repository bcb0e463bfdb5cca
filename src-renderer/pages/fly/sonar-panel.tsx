import { Minus, Plus } from 'lucide-react';
import type { Action } from '@shared/contract/actions';
import { sonarOf } from '@shared/contract/instruments';
import { formatValue } from '@shared/display/units';
import { KINDS, type KindName } from '@shared/instruments/kinds';
import { ActionButton } from '../../input/action-button';
import { LiveSonar } from '../../panels/live-sonar';
import { mostSectorOf } from '../../sonar/sonar-actions';
import { useFlight, useSettings, useStation, useUnit } from '../../station/store';
import { useView } from '../../station/view';
import { percent, Readout } from '../../ui/readout';
import { SettingChoice, SettingNumber, SettingSwitch } from '../../ui/setting-fields';
import { TargetField } from './controls-panel';

const PALETTES = { auto: 'As the theme', amber: 'Amber', grey: 'Grey', sunlight: 'Sunlight' };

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
  const { range, gain, sector } = useSettings(({ sonar }) => sonar);
  const length = useUnit('length');
  const speed = { ...useUnit('speed'), decimals: 0 };
  const large = useView((view) => view.large === 'sonar');
  const mostSector = useStation(({ instruments }) => {
    const head = sonarOf(instruments);
    return head ? mostSectorOf(head) : sector;
  });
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
        <Step label="Sector" text={`${Math.min(sector, mostSector)}°`} down="sonarNarrower" up="sonarWider" />
        {hasFrequencies && (
          <SettingChoice
            bare
            label="Frequency"
            setting="sonar.frequency"
            options={{ low: 'Low kHz', high: 'High kHz' }}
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
        <TargetField label="Stand off" dof="standOff" />
      </div>
      <p className="quiet">
        Wall ahead: <Readout channel="wallRange" />. Tap the picture for a range and bearing, and again for a
        length.
      </p>
      <div className="row">
        <SettingNumber label="Warn within" setting="sonar.warnWithin" placeholder="Never" unit={length} />
        <SettingNumber
          label="Speed of sound"
          setting="sonar.soundSpeed"
          placeholder="Automatic"
          unit={speed}
        />
      </div>
      <SettingChoice list label="Colours" setting="sonar.palette" options={PALETTES} />
      <SettingSwitch label="Lay it over the chart" setting="sonar.onChart" />
    </>
  );
}

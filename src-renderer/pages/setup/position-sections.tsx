import { unitOf } from '@shared/display/units';
import { TURN } from '@shared/maths/scalar';
import { SURVEY_SENTENCES, type SurveySentence } from '@shared/navigation/survey-sentences';
import { PlaceField } from '../../panels/place-field';
import { updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { NumberField, Switch, toggled } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { Readout } from '../../ui/readout';
import { SettingChoice, SettingNumber, SettingSwitch, SettingText } from '../../ui/setting-fields';

const SENTENCE_LABELS: Record<SurveySentence, string> = {
  DPT: 'Depth, VRDPT',
  HDG: 'Heading, VRHDG',
  MTW: 'Water temperature, VRMTW',
  PVRND: 'Depth and attitude, PVRND',
  GGA: 'Position, GPGGA',
};

export function PositionSection() {
  const { fixedPoint } = useSettings(({ position }) => position);
  return (
    <Section title="Position and north">
      <SettingChoice
        label="Headings are shown from"
        setting="position.north"
        options={{ magnetic: 'Magnetic north', true: 'True north' }}
      />
      <SettingNumber
        label="Declination, east positive"
        setting="position.declination"
        placeholder="By the World Magnetic Model"
        unit={unitOf('angle')}
      />
      <p className="quiet">
        Now <Readout channel="declination" />. Until it is typed or a position is known, headings stay
        magnetic.
      </p>
      <SettingChoice
        label="Coordinates"
        setting="position.coordinates"
        options={{ degrees: 'Degrees', minutes: 'Minutes', utm: 'UTM' }}
      />
      <SettingSwitch label="A small chart on the picture" setting="position.inset" />
      <PlaceField
        label="Fixed point, for a transducer with no boat GPS"
        value={fixedPoint ?? undefined}
        onCommit={(place) =>
          updateSettings({
            position: { fixedPoint: place ? { heading: fixedPoint?.heading ?? 0, ...place } : null },
          })
        }
      />
      {fixedPoint && (
        <NumberField
          label="It faces, from true north"
          unit={unitOf('angle')}
          min={0}
          max={TURN}
          value={fixedPoint.heading}
          onCommit={(heading) => updateSettings({ position: { fixedPoint: { ...fixedPoint, heading } } })}
        />
      )}
    </Section>
  );
}

export function SurveySection() {
  const { address, sentences } = useSettings(({ nmeaOut }) => nmeaOut);
  const problem = useStation(({ alarms }) => alarms.find(({ id }) => id === 'nmea-out')?.text);
  const toggle = (name: SurveySentence, on: boolean) =>
    updateSettings({ nmeaOut: { sentences: toggled(SURVEY_SENTENCES, sentences, name, on) } });
  return (
    <Section title="NMEA to survey software">
      <SettingText
        whole
        label="Send to"
        setting="nmeaOut.address"
        placeholder="COM6@4800, tcp:// or udp://host:port"
      />
      {problem && <Notice caution>{problem}</Notice>}
      {address && (
        <div>
          <SettingNumber label="Times a second, at most" setting="nmeaOut.rateHz" />
          {SURVEY_SENTENCES.map((name) => (
            <Switch
              key={name}
              label={SENTENCE_LABELS[name]}
              checked={sentences.includes(name)}
              onChange={(on) => toggle(name, on)}
            />
          ))}
        </div>
      )}
    </Section>
  );
}

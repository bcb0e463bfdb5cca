import { unitOf } from '@shared/display/units';
import { TURN } from '@shared/maths/scalar';
import { SURVEY_SENTENCES, type SurveySentence } from '@shared/navigation/survey-sentences';
import { PlaceField } from '../../panels/place-field';
import { updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { NumberField, Segmented, Switch, TextField } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';
import { Readout } from '../../ui/readout';

const SENTENCE_LABELS: Record<SurveySentence, string> = {
  DPT: 'Depth, VRDPT',
  HDG: 'Heading, VRHDG',
  MTW: 'Water temperature, VRMTW',
  PVRND: 'Depth and attitude, PVRND',
  GGA: 'Position, GPGGA',
};

export function PositionSection() {
  const { north, declination, coordinates, fixedPoint, inset } = useSettings(({ position }) => position);
  return (
    <Section title="Position and north">
      <Segmented
        label="Headings are shown from"
        value={north}
        options={[
          ['magnetic', 'Magnetic north'],
          ['true', 'True north'],
        ]}
        onChange={(now) => updateSettings({ position: { north: now } })}
      />
      <NumberField
        label="Declination, east positive"
        placeholder="By the World Magnetic Model"
        unit={unitOf('angle')}
        min={-Math.PI}
        max={Math.PI}
        value={declination ?? undefined}
        onCommit={(now) => updateSettings({ position: { declination: now } })}
        onClear={() => updateSettings({ position: { declination: null } })}
      />
      <p className="quiet">
        Now <Readout channel="declination" quantity="angle" />. Until it is typed or a position is known,
        headings stay magnetic.
      </p>
      <Segmented
        label="Coordinates"
        value={coordinates}
        options={[
          ['degrees', 'Degrees'],
          ['minutes', 'Minutes'],
          ['utm', 'UTM'],
        ]}
        onChange={(now) => updateSettings({ position: { coordinates: now } })}
      />
      <Switch
        label="A small chart on the picture"
        checked={inset}
        onChange={(on) => updateSettings({ position: { inset: on } })}
      />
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
  const { address, sentences, rateHz } = useSettings(({ nmeaOut }) => nmeaOut);
  const problem = useStation(({ alarms }) => alarms.find(({ id }) => id === 'nmea-out')?.text);
  const toggle = (name: SurveySentence, on: boolean) =>
    updateSettings({
      nmeaOut: {
        sentences: SURVEY_SENTENCES.filter((each) => (each === name ? on : sentences.includes(each))),
      },
    });
  return (
    <Section title="NMEA to survey software">
      <TextField
        label="Send to"
        placeholder="COM6@4800, tcp:// or udp://host:port"
        value={address}
        onCommit={(text) => updateSettings({ nmeaOut: { address: text.trim() } })}
      />
      {problem && <Notice caution>{problem}</Notice>}
      {address && (
        <div>
          <NumberField
            label="Times a second, at most"
            min={0.1}
            max={10}
            value={rateHz}
            onCommit={(now) => updateSettings({ nmeaOut: { rateHz: now } })}
          />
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

import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp, Crosshair } from 'lucide-react';
import { CONTROL_NAMES, controlInfo } from '@shared/camera/controls';
import { ActionButton } from '../../input/action-button';
import { VIEW_CONTROLS } from '../../input/camera-actions';
import { updateSettings } from '../../station/connection';
import { useSettings } from '../../station/store';
import { Select } from '../../ui/fields';
import { Details, Section } from '../../ui/layout';
import { GenericControl, KnownControl, Presets, useControls } from './controls';

const LOOK_CONTROLS = ['brightness', 'hue', 'contrast', 'saturation'] as const;

export function ViewPanel() {
  const { valueOf } = useControls();
  const pan = valueOf('pan');
  const tilt = valueOf('tilt');
  const zoom = valueOf('zoom');
  const width = 150 / zoom;
  const height = 90 / zoom;
  return (
    <>
      <div className="row tight">
        <div className="ptz-pad">
          <ActionButton action="tiltUp" icon={ChevronUp} />
          <ActionButton action="panLeft" icon={ChevronLeft} disabled={zoom <= 1} />
          <ActionButton action="centreCamera" icon={Crosshair} />
          <ActionButton action="panRight" icon={ChevronRight} disabled={zoom <= 1} />
          <ActionButton action="tiltDown" icon={ChevronDown} />
        </div>
        <svg
          className="ptz-position grow"
          viewBox="-76 -71 152 142"
          role="img"
          aria-label={`View: pan ${pan.toFixed(2)}, tilt ${tilt.toFixed(2)}, zoom ${zoom.toFixed(1)}`}
        >
          <path d="M-75-70H75V70H-75ZM0-70V70M-75 0H75" />
          <rect
            x={-width / 2 - (pan * (150 - width)) / 2}
            y={-height / 2 - (tilt * (140 - height)) / 2}
            width={width}
            height={height}
          />
        </svg>
      </div>
      <div>
        <KnownControl name="zoom" />
        <KnownControl name="tilt" />
        <KnownControl name="pan" disabled={zoom <= 1} />
      </div>
      <p className="quiet">{zoom <= 1 && 'Zoom in to pan. '}You can also drag and pinch the picture.</p>
      <Presets kind="view" controls={VIEW_CONTROLS} />
    </>
  );
}

export function ImagePanel() {
  const { parameters, keys } = useControls();
  const matches = useSettings(({ camera }) => camera.matches);
  const others = Object.keys(parameters).filter((key) => !Object.values(keys).includes(key));
  return (
    <>
      <div>
        {[...LOOK_CONTROLS, 'hdr', 'glg', 'stabilisation'].map((name) => (
          <KnownControl key={name} name={name as keyof typeof keys} />
        ))}
      </div>
      <Presets kind="look" controls={LOOK_CONTROLS} />
      {others.length > 0 && (
        <Section title="Other parameters">
          {others.map((key) => (
            <GenericControl key={key} name={key} value={parameters[key]!} />
          ))}
        </Section>
      )}
      <Details title="Which parameter each control sets">
        {CONTROL_NAMES.map((name) => (
          <Select
            key={name}
            label={`Parameter for ${controlInfo(name).label}`}
            value={matches[name] ?? ''}
            options={[
              ['', `Automatic (${keys[name] ?? 'none found'})`],
              ...Object.keys(parameters).map((key) => [key, key] as const),
            ]}
            onChange={(key) => updateSettings({ camera: { matches: { ...matches, [name]: key } } })}
          />
        ))}
      </Details>
    </>
  );
}

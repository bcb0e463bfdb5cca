import { ExternalLink } from 'lucide-react';
import { useState } from 'react';
import { driveTemperature } from '@shared/camera/controls';
import { POWER_MODES } from '@shared/camera/protocol';
import type { CameraState } from '@shared/camera/state';
import { Plot } from '../../plots/plot';
import { act } from '../../station/connection';
import { useTrends } from '../../station/trends';
import { confirm } from '../../station/question';
import { Segmented, Select } from '../../ui/fields';
import { Facts, Notice, Section } from '../../ui/layout';

const DRIVE = 'Drive temperature (°C)';
const DRIVE_LIMIT_C = 70;

function CameraPage({ url, children }: { url: string; children: string }) {
  return (
    <a className="button" href={url} target="_blank" rel="noreferrer">
      <ExternalLink size={18} aria-hidden />
      {children}
    </a>
  );
}

export function HealthPanel({ camera }: { camera: CameraState }) {
  const { diagnostics, pipeline, webUrl, restartNeeded, ignoredMessages } = camera;
  const history = useTrends((trends) => trends.camera);
  const [plotted, setPlotted] = useState(DRIVE);
  const values = diagnostics?.values ?? {};
  const now = history.at(-1)?.at ?? 0;
  const points = history.map((entry) => ({
    x: (entry.at - now) / 60_000,
    y: (plotted === DRIVE ? driveTemperature(entry.values) : Number(entry.values[plotted])) ?? NaN,
  }));
  const numeric = Object.keys(values).filter((key) => typeof values[key] === 'number');
  const powerMode = String(
    Object.entries(values).find(([key]) => /power.?mode/i.test(key))?.[1] ?? '',
  ) as (typeof POWER_MODES)[number];
  const changeMode = (mode: typeof powerMode) =>
    confirm({
      title: `Change to power mode ${mode}?`,
      text: 'It changes how many processor cores the camera uses, once the camera has been restarted.',
      verb: 'Change',
      onConfirm: () => act({ type: 'cameraPowerMode', mode }),
    });

  return (
    <>
      <Section title="Diagnostics">
        {diagnostics && driveTemperature(values) === undefined && (
          <Notice caution>
            No reading here looks like the drive's temperature, so Leadline cannot warn of overheating.
          </Notice>
        )}
        <Select
          bare
          label="Reading to plot"
          value={plotted}
          options={[DRIVE, ...numeric]}
          onChange={setPlotted}
        />
        <Plot
          title="History"
          height={150}
          xUnit=" min"
          lines={[{ label: plotted, points }]}
          limits={plotted === DRIVE ? [DRIVE_LIMIT_C] : []}
        />
        <Facts
          facts={[
            ...Object.entries(values).map(([key, value]) => [key, String(value)] as const),
            ['Messages ignored', ignoredMessages],
          ]}
        />
      </Section>
      <Section title="Power mode">
        <Segmented bare label="Power mode" value={powerMode} options={POWER_MODES} onChange={changeMode} />
        {restartNeeded && <Notice caution>Restart the camera for the new power mode to take effect.</Notice>}
      </Section>
      <Section title="Pipeline">
        {pipeline ? (
          <Facts facts={Object.entries(pipeline).map(([key, value]) => [key, String(value)])} />
        ) : (
          <p className="quiet">The camera has not reported its pipelines. Its own web pages show them.</p>
        )}
        <CameraPage url={`${webUrl}/`}>Open the camera's web pages</CameraPage>
      </Section>
      <Section title="Firmware">
        <Notice caution>
          Keep the camera powered and connected throughout: about 3 minutes for a .deb, 10 for a .zip. After
          10 minutes in air, cool it first. If the upload seems to fail, wait 5 minutes before cycling the
          power. Firmware older than 3.0.0 needs the intermediate updates first.
        </Notice>
        <CameraPage url={`${webUrl}/settings`}>Open the camera's settings page</CameraPage>
      </Section>
    </>
  );
}

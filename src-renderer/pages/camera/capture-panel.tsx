import { Aperture, Circle, Image, Square } from 'lucide-react';
import { useState } from 'react';
import { StreamFacts } from '../../panels/stream-facts';
import { act, updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { Button } from '../../ui/button';
import { Segmented, Switch, TextField } from '../../ui/fields';
import { Facts, Notice, Section } from '../../ui/layout';
import { formatBytes, hoursText } from '../../ui/readout';
import { announceFile } from '../../station/toast-store';
import { captureStill } from '../../video/still';
import { CommentarySection } from './commentary-section';

const RECORD_OPTIONS = {
  stream: 'Stream',
  file_format: 'File format',
  resolution: 'Resolution, as 1620x1080',
  location: 'Folder on the camera',
};

function OnCamera() {
  const camera = useStation((state) => state.camera);
  const [options, setOptions] = useState<Partial<Record<keyof typeof RECORD_OPTIONS, string>>>({});
  if (!camera) return null;
  const recording = camera.recordingStream !== undefined;
  return (
    <Section title="On the camera">
      <div className="row">
        <Button
          icon={Aperture}
          className="grow"
          onClick={() => void act({ type: 'cameraSnapshot', location: options.location })}
        >
          Snapshot
        </Button>
        <Button
          icon={recording ? Square : Circle}
          className="grow"
          pressed={recording}
          onClick={() =>
            void act({ type: 'cameraRecord', command: recording ? 'stop' : 'start', ...options })
          }
        >
          {recording ? 'Stop and fetch' : 'Record on camera'}
        </Button>
      </div>
      {camera.unfetched.length > 0 && (
        <>
          <Notice caution>Only on the camera, and lost at power-off: {camera.unfetched.join(', ')}</Notice>
          <Button onClick={() => void act({ type: 'cameraFetch' })}>Fetch again</Button>
        </>
      )}
      <details>
        <summary>Options</summary>
        <div className="stack">
          {(Object.keys(RECORD_OPTIONS) as (keyof typeof RECORD_OPTIONS)[]).map((name) => (
            <TextField
              key={name}
              label={RECORD_OPTIONS[name]}
              placeholder="The camera's default"
              value={options[name] ?? ''}
              onCommit={(text) => setOptions({ ...options, [name]: text.trim() || undefined })}
            />
          ))}
          <p className="quiet">A file in another folder cannot be fetched.</p>
        </div>
      </details>
    </Section>
  );
}

export function CapturePanel() {
  const [overlay, setOverlay] = useState(true);
  const { freeBytes, secondsLeft } = useStation((state) => state.recording);
  const fullResolution = useSettings(({ video }) => video.fullResolution);
  const whenArmed = useSettings(({ recording }) => recording.whenArmed);
  const hasCamera = useStation(({ camera }) => camera !== null);
  const still = async () => act({ type: 'saveStill', bytes: await captureStill(overlay) }, announceFile);
  return (
    <>
      <Section title="On this computer">
        <Button icon={Image} onClick={() => void still()}>
          Save a still
        </Button>
        <Switch label="Overlay on stills" checked={overlay} onChange={setOverlay} />
        <Switch
          label="Record whenever armed"
          checked={whenArmed}
          onChange={(on) => updateSettings({ recording: { whenArmed: on } })}
        />
        <Facts
          facts={[
            ['Free space', freeBytes ? formatBytes(freeBytes) : '–'],
            ['Recording time left', secondsLeft === undefined ? '–' : hoursText(secondsLeft)],
          ]}
        />
      </Section>
      <CommentarySection />
      <OnCamera />
      <Section title="Stream">
        {hasCamera && (
          <Segmented
            bare
            label="Stream"
            value={fullResolution ? 'full' : 'default'}
            options={[
              ['default', 'Default'],
              ['full', 'Full resolution'],
            ]}
            onChange={(choice) => updateSettings({ video: { fullResolution: choice === 'full' } })}
          />
        )}
        <StreamFacts />
      </Section>
    </>
  );
}

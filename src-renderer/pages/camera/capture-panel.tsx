import { Aperture, Circle, Image, Square } from 'lucide-react';
import { useState } from 'react';
import { entriesOf } from '@shared/keyed';
import { StreamFacts } from '../../panels/stream-facts';
import { act, sends, updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { announceFile } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Segmented, TextField } from '../../ui/fields';
import { Details, Facts, Notice, Section } from '../../ui/layout';
import { formatBytes, hoursText } from '../../ui/readout';
import { SettingSwitch } from '../../ui/setting-fields';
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
          onClick={sends({ type: 'cameraSnapshot', location: options.location })}
        >
          Snapshot
        </Button>
        <Button
          icon={recording ? Square : Circle}
          className="grow"
          pressed={recording}
          onClick={sends({ type: 'cameraRecord', command: recording ? 'stop' : 'start', ...options })}
        >
          {recording ? 'Stop and fetch' : 'Record on camera'}
        </Button>
      </div>
      {camera.unfetched.length > 0 && (
        <>
          <Notice caution>Only on the camera, and lost at power-off: {camera.unfetched.join(', ')}</Notice>
          <Button onClick={sends({ type: 'cameraFetch' })}>Fetch again</Button>
        </>
      )}
      <Details title="Options">
        {entriesOf(RECORD_OPTIONS).map(([name, label]) => (
          <TextField
            key={name}
            label={label}
            placeholder="The camera's default"
            value={options[name] ?? ''}
            onCommit={(text) => setOptions({ ...options, [name]: text.trim() || undefined })}
          />
        ))}
        <p className="quiet">A file in another folder cannot be fetched.</p>
      </Details>
    </Section>
  );
}

export function CapturePanel() {
  const overlay = useSettings(({ recording }) => recording.overlayOnStills);
  const { freeBytes, secondsLeft } = useStation((state) => state.recording);
  const fullResolution = useSettings(({ video }) => video.fullResolution);

  const hasCamera = useStation(({ camera }) => camera !== null);
  const still = async () => act({ type: 'saveStill', bytes: await captureStill(overlay) }, announceFile);
  return (
    <>
      <Section title="On this computer">
        <Button icon={Image} onClick={() => void still()}>
          Save a still
        </Button>
        <SettingSwitch label="Overlay on stills" setting="recording.overlayOnStills" />
        <SettingSwitch label="Record whenever armed" setting="recording.whenArmed" />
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
            options={{ default: 'Default', full: 'Full resolution' }}
            onChange={(choice) => updateSettings({ video: { fullResolution: choice === 'full' } })}
          />
        )}
        <StreamFacts />
      </Section>
    </>
  );
}

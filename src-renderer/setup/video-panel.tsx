import { useState } from 'react';
import type { Settings } from '@shared/contract/settings';
import { StreamFacts } from '../camera/capture-panel';
import { updateSettings } from '../station/connection';
import { useSettings, useStation } from '../station/store';
import { useRequest } from '../station/use-request';
import { Button } from '../ui/button';
import { Segmented, Switch, TextField } from '../ui/fields';
import { Notice, Section } from '../ui/layout';

type Source = Settings['video']['source'];

const SOURCES: [Source, string][] = [
  ['smartCamera', 'Smart Camera'],
  ['rtsp', 'RTSP'],
  ['capture', 'USB capture'],
  ['none', 'None'],
];
const FIELDS = {
  smartCamera: ["Camera's address", 'host, or host:port'],
  rtsp: ['Stream address', 'rtsp://user:password@host:554/path'],
  capture: ['Capture device', ''],
} as const;

function CaptureDevices({ onPick }: { onPick: (device: string) => void }) {
  const { result: devices, error } = useRequest({ type: 'listCaptureDevices' });
  if (!devices?.length)
    return (
      <p className="quiet">
        {error ?? (devices ? 'No capture device found. Plug it in, or type its name.' : 'Looking…')}
      </p>
    );
  return (
    <div className="row">
      {devices.map((device) => (
        <Button key={device} onClick={() => onPick(device)}>
          {device}
        </Button>
      ))}
    </div>
  );
}

/** Nothing is contacted until the button is pressed. */
export function VideoSection() {
  const video = useSettings((settings) => settings.video);
  const saved = {
    smartCamera: useSettings(({ camera }) => camera.address),
    rtsp: video.url,
    capture: video.device,
    none: '',
  };
  const simulated = useStation(({ connection }) => connection.simulated);
  const problem = useStation((state) => state.video.problem);
  const [source, setSource] = useState(video.source);
  const [typed, setTyped] = useState<Partial<typeof saved>>({});
  const type = (text: string) => setTyped({ ...typed, [source]: text.trim() });
  const use = () => {
    const { smartCamera: address, rtsp: url, capture: device } = typed;
    void updateSettings({
      video: { source, ...(url !== undefined && { url }), ...(device !== undefined && { device }) },
      ...(address !== undefined && { camera: { address } }),
    });
    setTyped({});
  };
  return (
    <Section title="Video">
      <Segmented bare label="Video source" value={source} options={SOURCES} onChange={setSource} />
      {source !== 'none' && (
        <TextField
          label={FIELDS[source][0]}
          placeholder={FIELDS[source][1]}
          value={typed[source] ?? saved[source]}
          onCommit={type}
        />
      )}
      {source === 'capture' && <CaptureDevices onPick={type} />}
      <Button className="primary" onClick={use}>
        Use this source
      </Button>
      {simulated && (
        <Notice>The simulator brings its own camera. This source is used once you leave it.</Notice>
      )}
      {problem && <Notice caution>{problem}</Notice>}
      <StreamFacts />
    </Section>
  );
}

export function VideoOptions() {
  const video = useSettings((settings) => settings.video);
  return (
    <details>
      <summary>Video options</summary>
      <Switch
        label="Quick path: about one frame less delay"
        checked={video.quickPath}
        onChange={(quickPath) => updateSettings({ video: { quickPath } })}
      />
      <TextField
        label="Path to ffmpeg"
        placeholder="Found automatically"
        value={video.ffmpegPath}
        onCommit={(path) => updateSettings({ video: { ffmpegPath: path.trim() } })}
      />
    </details>
  );
}

import { StreamFacts } from '../../panels/stream-facts';
import { updateSettings } from '../../station/connection';
import { useSettings, useStation } from '../../station/store';
import { Notice, Section } from '../../ui/layout';
import { SettingSwitch } from '../../ui/setting-fields';
import { CameraFields } from './camera-fields';

export function VideoSection() {
  const video = useSettings((settings) => settings.video);
  const address = useSettings(({ camera }) => camera.address);
  const simulated = useStation(({ connection }) => connection.simulated);
  const problem = useStation((state) => state.video.problem);
  return (
    <Section title="Video">
      <CameraFields
        sources={['smartCamera', 'rtsp', 'capture', 'none']}
        saved={{ ...video, address }}
        onUse={(source, { address: typed, ...rest }) =>
          updateSettings({
            video: { source, ...rest },
            ...(typed !== undefined && { camera: { address: typed } }),
          })
        }
      />
      {simulated && (
        <Notice>The simulator brings its own camera. This source is used once you leave it.</Notice>
      )}
      {problem && <Notice caution>{problem}</Notice>}
      <StreamFacts />
    </Section>
  );
}

export function SecondCamera() {
  const saved = useSettings(({ secondVideo }) => secondVideo);
  const simulated = useStation(({ connection }) => connection.simulated);
  const problem = useStation(({ secondVideo }) => secondVideo.problem);
  return (
    <details>
      <summary>Second camera{saved.source === 'none' ? '' : ': on'}</summary>
      <div className="stack" role="group" aria-label="Source of the second camera">
        <CameraFields
          sources={['rtsp', 'capture', 'none']}
          saved={saved}
          onUse={(source, typed) => updateSettings({ secondVideo: { source, ...typed } })}
        />
        {simulated && <Notice>In the simulator, any source gives a camera that looks astern.</Notice>}
        {problem && <Notice caution>{problem}</Notice>}
      </div>
    </details>
  );
}

export const VideoOptions = () => (
  <details>
    <summary>Video options</summary>
    <SettingSwitch label="Quick path: about one frame less delay" setting="video.quickPath" />
  </details>
);

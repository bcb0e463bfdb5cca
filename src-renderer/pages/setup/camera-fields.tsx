import { useState } from 'react';
import type { Settings } from '@shared/contract/settings';
import { isHidden } from '@shared/video/stream-address';
import { takeRefusal } from '../../station/toast-store';
import { useRequest } from '../../station/use-request';
import { Button } from '../../ui/button';
import { Segmented, TextField } from '../../ui/fields';
import { Notice } from '../../ui/layout';

type Source = Settings['video']['source'];
/** `address` is a Smart Camera's. */
export type CameraTexts = Record<'address' | 'url' | 'user' | 'password' | 'device', string>;

const SOURCES: Record<Source, string> = {
  smartCamera: 'Smart Camera',
  rtsp: 'Stream',
  capture: 'USB capture',
  none: 'None',
};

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

interface Props<S extends Source> {
  sources: S[];
  saved: Partial<CameraTexts> & { source: S };
  /** With only what has been typed anew. */
  onUse: (source: S, typed: Partial<CameraTexts>) => Promise<boolean>;
}

/** Nothing is contacted until the button is pressed. */
export function CameraFields<S extends Source>({ sources, saved, onUse }: Props<S>) {
  const [source, setSource] = useState(saved.source);
  const [typed, setTyped] = useState<Partial<CameraTexts>>({});
  const [refusal, setRefusal] = useState<string>();
  const use = async () => {
    const taken = await onUse(source, typed);
    setRefusal(taken ? undefined : takeRefusal());
    if (taken) setTyped({});
  };
  const field = (name: keyof CameraTexts) => ({
    value: typed[name] ?? saved[name] ?? '',
    // A password may begin or end with a space.
    onCommit: (text: string) => setTyped({ ...typed, [name]: name === 'password' ? text : text.trim() }),
  });
  return (
    <>
      <Segmented
        bare
        label="Video source"
        value={source}
        options={sources.map((each) => [each, SOURCES[each]] as const)}
        onChange={setSource}
      />
      {source === 'smartCamera' && (
        <TextField label="Camera's address" placeholder="host, or host:port" {...field('address')} />
      )}
      {source === 'rtsp' && (
        <>
          <TextField label="Stream address" placeholder="rtsp://host:554/path" {...field('url')} />
          <div className="row">
            <TextField label="User" {...field('user')} />
            <TextField
              label="Password"
              type="password"
              onFocus={({ target }) => target.select()}
              {...field('password')}
            />
          </div>
          <p className="quiet">
            Or udp://0.0.0.0:5600 for RTP, or http://host/path for MJPEG.
            {isHidden(saved.url ?? '') &&
              ' What may be a password is shown as ***. To change it, type the whole address.'}
          </p>
        </>
      )}
      {source === 'capture' && (
        <>
          <TextField label="Capture device" {...field('device')} />
          <CaptureDevices onPick={field('device').onCommit} />
        </>
      )}
      {refusal && <Notice caution>{refusal}</Notice>}
      <Button className="primary" onClick={() => void use()}>
        Use this source
      </Button>
    </>
  );
}

import { useState } from 'react';
import { explainMicrophone, listMicrophones, useMicrophone } from '../../input/microphone';
import { MicrophoneButton } from '../../panels/microphone-button';
import { updateSettings } from '../../station/connection';
import { useConnection, useSettings, useStation } from '../../station/store';
import { warn } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Select } from '../../ui/fields';
import { Notice, Section } from '../../ui/layout';

export function CommentarySection() {
  const chosen = useSettings(({ recording }) => recording.microphone);
  const problem = useMicrophone((state) => state.problem);
  const pilot = useConnection((state) => state.pilot);
  const cameraSound = useStation(({ video }) => video.sound);
  const [found, setFound] = useState<string[]>([]);
  const look = () =>
    listMicrophones().then(
      (devices) => {
        setFound(devices.map(({ label }) => label));
        if (devices.length === 0) warn('There is no microphone. Plug one in.');
      },
      (error: unknown) => warn(explainMicrophone(error)),
    );
  const names = [...new Set([chosen, ...found])].filter(Boolean);
  return (
    <Section title="Commentary">
      {names.length > 0 && (
        <div className="row tight ends">
          <Select
            label="Microphone"
            value={chosen}
            options={[['', 'Off'], ...names.map((name) => [name, name] as const)]}
            onChange={(microphone) => updateSettings({ recording: { microphone } })}
          />
          <MicrophoneButton />
        </div>
      )}
      <Button disabled={!pilot} onClick={() => void look()}>
        Look for microphones
      </Button>
      {problem && <Notice caution>{problem}</Notice>}
      {cameraSound && <p className="quiet">The camera's own sound is recorded too.</p>}
    </Section>
  );
}

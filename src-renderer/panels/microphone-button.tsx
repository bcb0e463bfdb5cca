import { Mic, MicOff } from 'lucide-react';
import { ActionButton } from '../input/action-button';
import { useMicrophone } from '../input/microphone';
import { useConnection, useSettings } from '../station/store';

/** Mute, with the level beside it. It is there only once a microphone has been chosen. */
export function MicrophoneButton() {
  const { level, muted, problem } = useMicrophone();
  const chosen = useSettings(({ recording }) => recording.microphone);
  const pilot = useConnection((state) => state.pilot);
  if (!chosen || !pilot) return null;
  return (
    <ActionButton
      action="mute"
      icon={muted || problem ? MicOff : Mic}
      className="microphone"
      aria-label="Mute the microphone"
      pressed={muted}
    >
      <span className="level" data-level={level.toFixed(1)}>
        <i style={{ transform: `scaleY(${level})` }} />
      </span>
    </ActionButton>
  );
}

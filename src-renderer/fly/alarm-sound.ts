import { useStation } from '../station/store';
import { alarmKey, useAlarms } from './alarms';

const REPEAT_MS = 2000;
const TONES = { alarm: [988, 740, 988], caution: [660] };
const TONE_SECONDS = 0.16;

let audio: AudioContext | undefined;

function play(level: keyof typeof TONES): void {
  if (!useStation.getState().settings.sound) return;
  const context = (audio ??= new AudioContext());
  // A browser keeps it suspended until the page has been touched, and would then play all that had queued.
  if (context.state === 'suspended') void context.resume();
  if (
    context.state === 'suspended' &&
    !navigator.userActivation.hasBeenActive &&
    location.protocol.startsWith('http')
  )
    return;
  const volume = new GainNode(context, { gain: 0.25 });
  volume.connect(context.destination);
  TONES[level].forEach((frequency, i) => {
    const tone = new OscillatorNode(context, { type: 'triangle', frequency });
    tone.connect(volume);
    tone.start(context.currentTime + i * TONE_SECONDS);
    tone.stop(context.currentTime + (i + 0.85) * TONE_SECONDS);
  });
}

/** A caution sounds once. An alarm sounds until it clears or is acknowledged. */
export function soundAlarms(): void {
  useAlarms.subscribe(({ alarms }, before) => {
    const fresh = alarms.find((alarm) => !before.alarms.map(alarmKey).includes(alarmKey(alarm)));
    if (fresh) play(fresh.level);
  });
  setInterval(() => {
    const { alarms, silenced } = useAlarms.getState();
    if (alarms.some((alarm) => alarm.level === 'alarm' && !silenced.includes(alarmKey(alarm)))) play('alarm');
  }, REPEAT_MS);
}

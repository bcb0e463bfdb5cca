import { rumble } from '../input/input-loop';
import { useStation } from '../station/store';
import { afterFirstPicture } from '../video/first-picture';
import { alarmKey, useAlarms } from './alarms';

const REPEAT_MS = 2000;
const TONES = { alarm: [988, 740, 988], caution: [660] };
const TONE_SECONDS = 0.16;

/** Opening the sound device holds the page's thread, and so the sticks, for up to 0.1 s. It is done before flight. */
function openSpeaker(): GainNode {
  const context = new AudioContext({ latencyHint: 'playback' });
  const speaker = new GainNode(context, { gain: 0.25 });
  speaker.connect(context.destination);
  // The first tone builds the tables of its wave.
  toneOf(context, 0);
  return speaker;
}

const toneOf = (context: BaseAudioContext, frequency: number) =>
  new OscillatorNode(context, { type: 'triangle', frequency });

/** A browser keeps sound suspended until the page has been touched, and would then play all that had queued. */
function wake({ context }: GainNode): boolean {
  if (context.state !== 'suspended') return true;
  void (context as AudioContext).resume();
  return navigator.userActivation.hasBeenActive || !location.protocol.startsWith('http');
}

function play(speaker: GainNode, level: keyof typeof TONES): void {
  if (!useStation.getState().settings.sound || !wake(speaker)) return;
  const { currentTime } = speaker.context;
  TONES[level].forEach((frequency, i) => {
    const tone = toneOf(speaker.context, frequency);
    tone.connect(speaker);
    tone.start(currentTime + i * TONE_SECONDS);
    tone.stop(currentTime + (i + 0.85) * TONE_SECONDS);
  });
}

/** A caution sounds once. An alarm sounds until it clears or is acknowledged. */
export function soundAlarms(): void {
  let opened: GainNode | undefined;
  const speaker = () => (opened ??= openSpeaker());
  void afterFirstPicture.then(speaker);
  useStation.subscribe(({ flight }, before) => flight?.armed && !before.flight?.armed && wake(speaker()));
  useAlarms.subscribe(({ alarms }, before) => {
    const fresh = alarms.find((alarm) => !before.alarms.map(alarmKey).includes(alarmKey(alarm)));
    if (fresh?.level === 'alarm') rumble();
    if (fresh) play(speaker(), fresh.level);
  });
  setInterval(() => {
    if (useAlarms.getState().alarms.some(({ level, acknowledged }) => level === 'alarm' && !acknowledged))
      play(speaker(), 'alarm');
  }, REPEAT_MS);
}

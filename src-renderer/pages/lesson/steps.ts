import type { ReadChannel } from '@shared/contract/channels';
import type { FlightStatus } from '@shared/contract/flight';
import type { StationState } from '@shared/contract/state';
import type { Inspection } from '@shared/inspection/inspection';
import { radians, wrapAngle } from '@shared/maths/scalar';

/** What a step is judged by. */
export interface Seen {
  state: StationState;
  flight: FlightStatus | null;
  read: ReadChannel;
  open: Inspection | undefined;
  sonarShown: boolean;
  handedOver: boolean;
}

export interface Step {
  title: string;
  /** How to do it on the screen, and where that differs, on a standard gamepad. */
  screen: string;
  pad?: string;
  showsWall?: boolean;
  /** The job is opened beside the picture as it begins. */
  opensJob?: boolean;
  isDone: (seen: Seen) => boolean | undefined;
}

export const STEPS: Step[] = [
  {
    title: 'Arm the vehicle',
    screen: 'Let go of the sticks and press Arm. Disarm, beside it, always stops the vehicle.',
    pad: 'Let go of the sticks and press Start. Back always stops the vehicle.',
    isDone: ({ flight }) => flight?.armed,
  },
  {
    title: 'Start recording',
    screen: 'Press Record, in the bottom bar.',
    pad: 'Press the left stick in, which is Shift. Keep it in and press A.',
    isDone: ({ state }) => state.recording.phase === 'recording',
  },
  {
    title: 'Dive, and hold the depth',
    screen:
      'Pull the right stick down until the depth, at the right, passes 2 m (7 ft). Then press Depth hold.',
    pad: 'Pull the right stick back until the depth, at the right, passes 2 m (7 ft). Then press Y.',
    isDone: ({ flight, read }) => flight?.holds.depth.on && read('depth') > 1.5,
  },
  {
    title: 'Say what you are inspecting',
    screen: 'The job is beside the picture. Press the arrow to the right of "No part".',
    opensJob: true,
    pad: 'Hold Shift and squeeze the right trigger. The part is named at the left.',
    isDone: ({ state }) => state.chosenJob?.part !== undefined,
  },
  {
    title: 'Find the quay by sonar',
    screen:
      'Tap the small orange fan to make it large. Turn to 300° and press Heading hold. The spots are piles, and the long line is the quay.',
    pad: 'Hold Shift and press LB. Turn to 300° and press X to hold it. The spots are piles, and the long line is the quay.',
    isDone: ({ flight, read, sonarShown }) =>
      sonarShown &&
      flight?.holds.heading.on &&
      Math.abs(wrapAngle(read('heading') - radians(300))) < radians(12),
  },
  {
    title: 'Measure its thickness',
    screen:
      'Creep ahead until Thickness shows at the left, and stop. Press Take a reading, beside the picture.',
    opensJob: true,
    pad: 'Creep ahead until Thickness shows at the left, and stop. Press the right stick in.',
    showsWall: true,
    isDone: ({ open }) => open && open.readings.length > 0,
  },
  {
    title: 'Mark a finding',
    screen: 'Press Mark. It keeps the picture, the sonar and the position.',
    pad: 'Press A. It keeps the picture, the sonar and the position.',
    isDone: ({ open }) => open && open.findings.length > 0,
  },
  {
    title: 'Say how bad it is',
    screen: 'Beside the picture, choose its type and its severity. This can also wait until after the dive.',
    opensJob: true,
    isDone: ({ open }) => open?.findings.some(({ severity }) => severity),
  },
  {
    title: 'Rate the part',
    screen:
      'Press its rating, beside the picture. What you found proposes one. That also steps to the next part.',
    pad: 'Hold Shift and press Start. That gives the rating shown at the left, and steps to the next part.',
    opensJob: true,
    isDone: ({ open }) => open?.parts.some(({ rating }) => rating),
  },
  {
    title: 'End the dive',
    screen: 'Press Record to stop, and then Disarm.',
    pad: 'Press Shift and A to stop recording, and then Back to disarm.',
    isDone: ({ flight, state }) => !flight?.armed && state.recording.phase === 'off',
  },
  {
    title: 'Hand over the report',
    screen: 'Open Dives in the bottom bar, then Report, and press Hand over.',
    isDone: ({ handedOver }) => handedOver,
  },
];

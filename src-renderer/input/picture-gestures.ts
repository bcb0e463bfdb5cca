import { useRef, type PointerEvent, type WheelEvent } from 'react';
import { clamp, round, sum } from '@shared/maths/scalar';
import { canPan, control, nudgeCamera, setCamera } from './camera-actions';

const SLOP = 8;
const INTERVAL_MS = 50;

type Fingers = Map<number, { x: number; y: number }>;

function grip(fingers: Fingers) {
  const points = [...fingers.values()];
  const [first, second] = points;
  return {
    x: sum(points.map(({ x }) => x)) / points.length,
    y: sum(points.map(({ y }) => y)) / points.length,
    spread: first && second ? Math.max(1, Math.hypot(first.x - second.x, first.y - second.y)) : 1,
  };
}

/** Dragging the picture pans and tilts it, so that it follows the finger; pinching or the wheel zooms. */
export function usePictureGestures() {
  const fingers = useRef<Fingers>(new Map());
  const origin = useRef({ x: 0, y: 0, spread: 1, pan: 0, tilt: 0, zoom: 1, sentAt: 0 });
  const regrip = () => {
    origin.current = {
      ...grip(fingers.current),
      pan: control('pan')?.value ?? 0,
      tilt: control('tilt')?.value ?? 0,
      zoom: control('zoom')?.value ?? 1,
      sentAt: 0,
    };
  };
  const follow = ({ pointerId, clientX, clientY, currentTarget, timeStamp }: PointerEvent, last: boolean) => {
    if (!fingers.current.has(pointerId)) return;
    fingers.current.set(pointerId, { x: clientX, y: clientY });
    const from = origin.current;
    const { x, y, spread } = grip(fingers.current);
    const moved = from.sentAt > 0 || Math.hypot(x - from.x, y - from.y, spread - from.spread) > SLOP;
    if (!moved || (!last && timeStamp - from.sentAt < INTERVAL_MS)) return;
    from.sentAt = timeStamp;
    if (fingers.current.size > 1)
      return setCamera('zoom', round(clamp((from.zoom * spread) / from.spread, 1, 10), 2));
    const reach = 2 / currentTarget.clientWidth / from.zoom;
    setCamera('tilt', round(clamp(from.tilt + (y - from.y) * reach, -1, 1), 3));
    // Pan is positive to the left, which is where the view goes when the picture is dragged to the right.
    if (canPan()) setCamera('pan', round(clamp(from.pan + (x - from.x) * reach, -1, 1), 3));
  };
  const lift = (event: PointerEvent) => {
    if (event.type === 'pointerup') follow(event, true);
    fingers.current.delete(event.pointerId);
    regrip();
  };
  return {
    onPointerDown({ pointerId, clientX, clientY, currentTarget }: PointerEvent) {
      currentTarget.setPointerCapture(pointerId);
      fingers.current.set(pointerId, { x: clientX, y: clientY });
      regrip();
    },
    onPointerMove: (event: PointerEvent) => follow(event, false),
    onPointerUp: lift,
    onPointerCancel: lift,
    onWheel: ({ deltaY }: WheelEvent) => nudgeCamera('zoom', -0.25 * Math.sign(deltaY)),
  };
}

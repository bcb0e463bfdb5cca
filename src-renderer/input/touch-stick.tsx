import { useEffect, useRef, type PointerEvent } from 'react';
import type { Axis } from '@shared/vehicle/axes';
import { clamp } from '@shared/maths/scalar';
import { touch } from './input-store';

interface Props {
  label: string;
  across: Axis;
  /** With the sign that it has when the stick is pulled down. */
  along: [Axis, 1 | -1];
  captions: [up: string, down: string];
}

/** Each stick follows the one finger that landed on it, so two work at once. It measures from where it stood then. */
export function TouchStick({ label, across, along: [along, sign], captions }: Props) {
  const knob = useRef<HTMLDivElement>(null);
  const finger = useRef<{ id: number; box: DOMRect } | undefined>(undefined);

  useEffect(() => {
    const release = () => {
      touch.sticks[across] = touch.sticks[along] = 0;
      finger.current = undefined;
      knob.current?.style.removeProperty('translate');
    };
    const lift = (event: globalThis.PointerEvent) => event.pointerId === finger.current?.id && release();
    const listening = new AbortController();
    for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const)
      window.addEventListener(type, lift, listening);
    // After a tablet is turned, the same finger is somewhere else.
    for (const type of ['blur', 'resize']) window.addEventListener(type, release, listening);
    return () => {
      listening.abort();
      release();
    };
  }, [across, along]);

  const move = ({ pointerId, clientX, clientY }: PointerEvent<HTMLDivElement>) => {
    if (pointerId !== finger.current?.id) return;
    const { left, top, width } = finger.current.box;
    const travel = 0.36 * width;
    const [x, y] = [clientX - left, clientY - top].map((offset) =>
      clamp((offset - width / 2) / travel, -1, 1),
    ) as [number, number];
    touch.sticks[across] = x;
    touch.sticks[along] = sign * y;
    knob.current?.style.setProperty('translate', `${100 * x}% ${100 * y}%`);
  };
  const grab = (event: PointerEvent<HTMLDivElement>) => {
    if (finger.current !== undefined || event.button !== 0) return;
    finger.current = { id: event.pointerId, box: event.currentTarget.getBoundingClientRect() };
    event.currentTarget.setPointerCapture(event.pointerId);
    move(event);
  };

  return (
    <div className="touch-stick" role="group" aria-label={label} onPointerDown={grab} onPointerMove={move}>
      <span>{captions[0]}</span>
      <div className="knob" ref={knob} />
      <span>{captions[1]}</span>
    </div>
  );
}

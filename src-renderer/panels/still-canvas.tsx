import { useState, type KeyboardEvent, type PointerEvent } from 'react';
import { smallLengthUnit } from '@shared/display/units';
import type { Point, Shape } from '@shared/inspection/finding';
import { clamp } from '@shared/maths/scalar';
import { fileUrl } from '../station/connection';
import { useUnits } from '../station/store';
import { Notice } from '../ui/layout';
import { drawShapes } from '../video/shapes';

/** On the screen. A finger that lands or stays within this of a point is on it. */
const REACH = 22;
const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  name: string;
  shapes: readonly Shape[];
  /** The point that the arrow keys move. */
  cursor: Point | undefined;
  onLoad: (picture: HTMLImageElement) => void;
  /** Points and `reach` are in pixels of the still. */
  onPointer: (phase: 'down' | 'move' | 'up', point: Point, reach: number) => void;
  onEnter: (point: Point) => void;
  onNudge: (point: Point) => void;
}

/** A still with shapes over it, on which points are set by finger or by keys. */
export function StillCanvas({ name, shapes, cursor, onLoad, onPointer, onEnter, onNudge }: Props) {
  const [[width, height], setSize] = useState<Point>([1, 1]);
  const [failed, setFailed] = useState(false);
  const unit = smallLengthUnit(useUnits());
  const within = (x: number, y: number): Point => [clamp(x, 0, width), clamp(y, 0, height)];
  const point = (phase: 'down' | 'move' | 'up') => (event: PointerEvent) => {
    const { currentTarget: canvas, pointerId, clientX, clientY } = event;
    const box = canvas.getBoundingClientRect();
    const scale = width / box.width;
    if (phase === 'down' && event.isPrimary) canvas.setPointerCapture(pointerId);
    if (canvas.hasPointerCapture(pointerId) && event.isPrimary)
      onPointer(phase, within((clientX - box.left) * scale, (clientY - box.top) * scale), REACH * scale);
  };
  const press = ({ key, shiftKey }: KeyboardEvent) => {
    const arrow = ARROWS[key];
    const step = shiftKey ? 20 : 1;
    if (key === 'Enter' && !shiftKey) onEnter(cursor ?? [width / 2, height / 2]);
    else if (arrow && cursor) onNudge(within(cursor[0] + step * arrow[0], cursor[1] + step * arrow[1]));
  };
  if (failed) return <Notice>The still has been deleted, or is damaged.</Notice>;
  return (
    <div className="measure">
      <img
        src={fileUrl(`media/${name}`)}
        alt={name}
        onError={() => setFailed(true)}
        onLoad={({ currentTarget: picture }) => (
          setSize([picture.naturalWidth, picture.naturalHeight]),
          onLoad(picture)
        )}
      />
      <canvas
        width={width}
        height={height}
        ref={(canvas) => {
          const context = canvas?.getContext('2d');
          context?.reset();
          if (context) drawShapes(context, shapes, unit);
        }}
        role="application"
        aria-label="Tap the still, or press Enter for a point and move it with the arrow keys"
        tabIndex={0}
        onPointerDown={point('down')}
        onPointerMove={point('move')}
        onPointerUp={point('up')}
        onKeyDown={press}
      />
    </div>
  );
}

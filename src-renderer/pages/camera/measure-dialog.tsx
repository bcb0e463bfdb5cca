import { useRef, useState } from 'react';
import { formatValue, smallLengthUnit } from '@shared/display/units';
import { apart, lengthsOf, SHORTEST_SHAPE, type Point, type Shape } from '@shared/inspection/finding';
import { StillCanvas } from '../../panels/still-canvas';
import { act } from '../../station/connection';
import { useSettings, useUnits } from '../../station/store';
import { announceFile } from '../../station/toast-store';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { SettingNumber } from '../../ui/setting-fields';
import { drawnCopy } from '../../video/shapes';

const PROMPTS = [
  'Tap the first laser mark.',
  'Tap the second laser mark.',
  'Tap one end of what is to be measured.',
  'Tap its other end.',
];

/** A length on a still, scaled by a laser scaler's two marks. A finished one is corrected by dragging a point. */
export function MeasureDialog({ name, onClose }: { name: string; onClose: () => void }) {
  const [points, setPoints] = useState<Point[]>([]);
  const [picture, setPicture] = useState<HTMLImageElement>();
  const held = useRef(0);
  const spacing = useSettings(({ laserSpacing }) => laserSpacing);
  const unit = smallLengthUnit(useUnits());
  const [a, b, from, to] = points;
  const tooClose = a && b && apart(a, b) < SHORTEST_SHAPE;
  const shapes: Shape[] = [
    ...(a ? [{ kind: 'scale', from: a, to: b ?? a, metres: tooClose ? undefined : spacing } as const] : []),
    ...(from ? [{ kind: 'length', from, to: to ?? from } as const] : []),
  ];
  const [length] = to ? lengthsOf(shapes) : [];
  const unfinished = points.length === 4 ? points.slice(0, 2) : points;

  const move = (phase: string, point: Point, reach: number) => {
    const [nearest] = points.toSorted((p, q) => apart(p, point) - apart(q, point));
    const grabs = (points.length === 4 || tooClose) && apart(nearest!, point) < reach;
    const kept = phase === 'down' && !grabs ? unfinished : points;
    if (phase === 'down') held.current = grabs ? points.indexOf(nearest!) : kept.length;
    setPoints(Object.assign([...kept], { [held.current]: point }));
  };
  const save = async () =>
    act({ type: 'saveStill', bytes: await drawnCopy(picture!, shapes, unit), copyOf: name }, announceFile);
  return (
    <Dialog broad title="Measure" onClose={onClose}>
      <StillCanvas
        name={name}
        shapes={shapes}
        cursor={points.at(-1)}
        onLoad={setPicture}
        onPointer={move}
        onEnter={(point) => setPoints([...unfinished, point])}
        onNudge={(point) => setPoints(points.with(-1, point))}
      />
      <div className="row tight ends">
        <div className="grow" role="status">
          <b>
            {tooClose
              ? 'Those marks are too close together. Drag one, or start again.'
              : (PROMPTS[points.length] ?? `Length ${formatValue(length ?? NaN, unit)}`)}
          </b>
          <p className="quiet">
            It is true only on a flat face, square to the camera, that the marks lie on.
          </p>
        </div>
        <div className="spacing">
          <SettingNumber label="Marks apart" setting="laserSpacing" unit={unit} />
        </div>
        <Button onClick={() => setPoints([])}>Start again</Button>
        <Button className="primary" disabled={length === undefined} onClick={() => void save()}>
          Save a copy
        </Button>
      </div>
    </Dialog>
  );
}

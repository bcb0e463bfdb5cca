import { Undo2 } from 'lucide-react';
import { useRef, useState } from 'react';
import { smallLengthUnit } from '@shared/display/units';
import {
  apart,
  MAX_SHAPES,
  SHORTEST_SHAPE,
  type FindingPicture,
  type Point,
  type Shape,
} from '@shared/inspection/finding';
import { act } from '../station/connection';
import { useSettings, useUnits } from '../station/store';
import { warn } from '../station/toast-store';
import { Button } from '../ui/button';
import { NumberField, Segmented } from '../ui/fields';
import { drawnCopy } from '../video/shapes';
import { StillCanvas } from '../panels/still-canvas';

const TOOLS = {
  arrow: ['Arrow', 'Drag, or tap twice, from the tail to the point.'],
  circle: ['Circle', 'Drag, or tap twice, from the middle to the edge.'],
  length: [
    'Length',
    'Drag, or tap twice, from end to end. It is true only on a flat face, square to the camera.',
  ],
  scale: ['Scale', 'Mark the two laser spots, or the ends of anything whose length you know.'],
} as const;

/** Arrows, circles and lengths on a copy of a finding's picture. Each is saved as it is finished. */
export function FindingDrawing({
  finding,
  picture: { name, shapes: stored = [] },
}: {
  finding: string;
  picture: FindingPicture;
}) {
  const [shapes, setShapes] = useState(stored);
  const [kind, setKind] = useState<Shape['kind']>('arrow');
  const [begun, setBegun] = useState<Pick<Shape, 'from' | 'to'> & { second?: boolean }>();
  const picture = useRef<HTMLImageElement>(undefined);
  const saving = useRef<Promise<unknown>>(Promise.resolve());
  const unit = smallLengthUnit(useUnits());
  const spacing = useSettings(({ laserSpacing }) => laserSpacing);
  const scale = shapes.find((shape) => shape.kind === 'scale');
  // A length means nothing until there is a scale.
  const tool = kind === 'length' && !scale ? 'scale' : kind;
  const shapeOf = ({ from, to }: Pick<Shape, 'from' | 'to'>): Shape => ({
    kind: tool,
    from,
    to,
    ...(tool === 'scale' && { metres: scale?.metres ?? spacing }),
  });
  const withShape = (shape: Shape) =>
    shape.kind === 'scale' && scale
      ? shapes.map((each) => (each === scale ? shape : each))
      : [...shapes, shape];

  const save = (next: Shape[]) => {
    setShapes(next);
    saving.current = saving.current.then(async () => {
      const saved = await act({
        type: 'drawOnPicture',
        finding,
        name,
        shapes: next,
        bytes: await drawnCopy(picture.current!, next, unit),
      });
      if (!saved) setShapes(shapes);
    });
  };
  const finish = (from: Point, to: Point) => {
    setBegun(undefined);
    if (shapes.length >= MAX_SHAPES) warn(`A still takes at most ${MAX_SHAPES} shapes.`);
    else if (apart(from, to) >= SHORTEST_SHAPE) save(withShape(shapeOf({ from, to })));
  };
  const point = (phase: 'down' | 'move' | 'up', to: Point, reach: number) => {
    if (!begun) return phase === 'down' && setBegun({ from: to, to });
    if (phase === 'up' && (begun.second || apart(begun.from, to) > reach)) return finish(begun.from, to);
    setBegun({ ...begun, to: phase === 'up' ? begun.from : to, second: begun.second || phase === 'down' });
  };
  // By keys, each end is placed and then fixed with Enter.
  const enter = (at: Point) =>
    !begun
      ? setBegun({ from: at, to: at })
      : begun.second
        ? finish(begun.from, at)
        : setBegun({ ...begun, second: true });
  return (
    <div className="stack">
      <StillCanvas
        name={name}
        shapes={begun ? withShape(shapeOf(begun)) : shapes}
        cursor={begun?.to}
        onLoad={(loaded) => (picture.current = loaded)}
        onPointer={point}
        onEnter={enter}
        onNudge={(to) => setBegun(begun?.second ? { ...begun, to } : { from: to, to })}
      />
      <div className="row tight ends">
        <div className="grow">
          <Segmented
            bare
            label="Tool"
            value={kind}
            options={Object.entries(TOOLS).map(([name, [label]]) => [name as Shape['kind'], label] as const)}
            onChange={(chosen) => (setKind(chosen), setBegun(undefined))}
          />
        </div>
        <Button
          icon={Undo2}
          aria-label="Undo"
          disabled={shapes.length === 0 && !begun}
          onClick={() => (begun ? setBegun(undefined) : save(shapes.slice(0, -1)))}
        />
      </div>
      <div className="row tight">
        <p className="quiet grow" role="status">
          {tool !== kind && 'First give the scale. '}
          {TOOLS[tool][1]}
        </p>
        {scale && (
          <div className="spacing">
            <NumberField
              label="Scale"
              unit={unit}
              min={0.001}
              max={100}
              value={scale.metres}
              onCommit={(metres) => save(withShape({ ...scale, metres }))}
            />
          </div>
        )}
      </div>
    </div>
  );
}

import type { StickShape } from '@shared/control/drive/stick-shape';
import { percent } from '../../ui/readout';
import { Slider } from '../../ui/slider';

interface Props {
  shape: StickShape;
  leastDeadBand: number;
  onChange: (change: Partial<StickShape>) => unknown;
}

export function ShapeSliders({ shape, leastDeadBand, onChange }: Props) {
  return (
    <>
      <Slider
        label="Dead band"
        min={leastDeadBand}
        max={0.5}
        step={0.01}
        format={percent}
        value={shape.deadBand}
        onChange={(deadBand) => onChange({ deadBand })}
      />
      <Slider
        label="Expo"
        min={0}
        max={1}
        step={0.05}
        format={percent}
        value={shape.expo}
        onChange={(expo) => onChange({ expo })}
      />
    </>
  );
}

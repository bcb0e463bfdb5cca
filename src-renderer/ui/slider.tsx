import { RotateCcw } from 'lucide-react';
import { Slider as RadixSlider } from 'radix-ui';
import { useRef, useState } from 'react';
import { Button } from './button';

/** The far end reports a change only after a round trip, and in the meantime still reports older values. */
const SETTLE_MS = 700;

interface Props {
  label: string;
  value: number;
  min: number;
  max: number;
  step: number;
  format?: (value: number) => string;
  onChange: (value: number) => unknown;
  onReset?: () => unknown;
  disabled?: boolean;
}

/** Follows the finger while it moves, and the reported value once it has rested. */
export function Slider(props: Props) {
  const { label, value, format = (number) => number.toFixed(2), onChange, onReset, ...range } = props;
  const [dragged, setDragged] = useState<number>();
  const timer = useRef(0);
  const shown = dragged ?? value;
  const change = ([next]: number[]) => {
    setDragged(next);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => setDragged(undefined), SETTLE_MS);
    onChange(next!);
  };
  return (
    <div className="slider-row">
      <span>{label}</span>
      <RadixSlider.Root className="slider" {...range} value={[shown]} onValueChange={change}>
        <RadixSlider.Track className="track" />
        <RadixSlider.Thumb className="thumb" aria-label={label} aria-valuetext={format(shown)} />
      </RadixSlider.Root>
      <output aria-hidden>{format(shown)}</output>
      {onReset && (
        <Button
          icon={RotateCcw}
          aria-label={`Reset ${label.toLowerCase()}`}
          disabled={range.disabled}
          onClick={() => (setDragged(undefined), onReset())}
        />
      )}
    </div>
  );
}

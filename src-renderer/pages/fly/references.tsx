import { X } from 'lucide-react';
import { formatValue } from '@shared/display/units';
import { ActionButton } from '../../input/action-button';
import { act, sends } from '../../station/connection';
import { useReading } from '../../station/feed';
import { useArmed, useFlight, useUnit } from '../../station/store';
import { Button } from '../../ui/button';
import { confirm } from '../../station/question';
import { NumberField } from '../../ui/fields';
import { Section } from '../../ui/layout';

/** A vehicle that reads no deeper than this is at the surface or on deck. */
const AFLOAT = 0.3;

function ZeroDepth() {
  const armed = useArmed();
  const unit = useUnit('length');
  const depth = useReading('depth', 0.1, 'calm');
  const canUndo = useFlight((flight) => flight.canUndoZero);
  const zero = () => void act({ type: 'zeroDepth' });
  const ask = () =>
    confirm({
      title: 'Zero the depth here?',
      text: `The depth reads ${formatValue(depth, unit, 1)}. If the vehicle is under water, every depth from now on will be wrong, and the depth limit with it.`,
      verb: 'Zero it',
      onConfirm: zero,
    });
  return (
    <>
      <Button className="grow" onClick={armed || depth > AFLOAT ? ask : zero}>
        Zero depth
      </Button>
      {canUndo && (
        <Button className="grow" onClick={sends({ type: 'undoZeroDepth' })}>
          Undo zero
        </Button>
      )}
    </>
  );
}

/** What the HUD measures from. */
export function References() {
  const zeroed = useFlight(({ references }) => references?.heading !== undefined);
  const bottomDepth = useFlight(({ references }) => references?.bottomDepth);
  const unit = useUnit('length');
  return (
    <Section title="Measure from">
      <div className="row">
        <ZeroDepth />
        <Button className="grow" onClick={sends({ type: 'zeroTurns' })}>
          Zero turns
        </Button>
        <Button className="grow" onClick={sends({ type: 'zeroDiveTime' })}>
          Zero dive time
        </Button>
      </div>
      <div className="row ends">
        <ActionButton action="zeroHeading" className="grow">
          Zero heading here
        </ActionButton>
        {zeroed && (
          <Button
            icon={X}
            aria-label="No relative heading"
            onClick={sends({ type: 'zeroHeading', on: false })}
          />
        )}
        <NumberField
          label="Bottom depth"
          placeholder="None"
          unit={unit}
          min={0.3}
          max={11_000}
          value={bottomDepth}
          onCommit={(depth) => act({ type: 'setBottomDepth', depth })}
          onClear={() => act({ type: 'setBottomDepth', depth: null })}
        />
      </div>
    </Section>
  );
}

import { X } from 'lucide-react';
import { useState } from 'react';
import { useInput } from '../input/input-store';
import { padName } from '../input/names';
import { useArmed, useConnection, useSettings } from '../station/store';
import { Button } from '../ui/button';
import { useView } from '../station/view';

/** A controller that cannot have the sticks is never ignored without a word. */
export function PadOffer() {
  const stranger = useInput((input) => input.stranger);
  const mapped = useSettings(({ pads }) => stranger !== undefined && Object.hasOwn(pads, stranger.id));
  const shown = useView(({ page, guidedPad }) => page === 'fly' && guidedPad === undefined);
  const armed = useArmed();
  const pilot = useConnection((connection) => connection.pilot);
  const [declined, setDeclined] = useState<string>();
  if (!stranger || stranger.id === declined || !shown || armed || !pilot) return null;
  return (
    <div className="stage-foot">
      <span className="grow">
        <b>{padName(stranger.id)}</b>{' '}
        {mapped ? 'has no Disarm button, so it cannot fly.' : 'is not set up yet.'}
      </span>
      <Button className="primary" onClick={() => useView.setState({ guidedPad: stranger.key })}>
        Set it up
      </Button>
      <Button icon={X} aria-label="Not now" onClick={() => setDeclined(stranger.id)} />
    </div>
  );
}

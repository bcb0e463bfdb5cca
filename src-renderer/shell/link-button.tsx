import { SignalHigh, SignalLow, SignalMedium, Unplug } from 'lucide-react';
import { useStore } from 'zustand';
import { liveFeed } from '../station/feed';
import { useArmed, useFlight, useStation } from '../station/store';
import { Button } from '../ui/button';
import { Facts } from '../ui/layout';
import { Popover } from '../ui/popover';
import { Readout } from '../ui/readout';
import { gradeLink, type LinkQuality } from './link-quality';

const SPAN = 5;
const ICONS = { Good: SignalHigh, Fair: SignalMedium, Poor: SignalLow };
const WORDS = { searching: 'Searching', identifying: 'Connecting', lost: 'Link lost' };

/** Nothing until the link has run for long enough to be measured. */
function presentQuality({ row, time }: ReturnType<typeof liveFeed.calm.getState>): LinkQuality | undefined {
  const rate = liveFeed.read('linkRate', row);
  const errors = liveFeed.read('linkErrors', row);
  if (!(rate > 0)) return undefined;
  const earlier = liveFeed.history.rowAt(time - SPAN);
  const lost = earlier ? Math.max(0, errors - liveFeed.read('linkErrors', earlier)) : 0;
  return gradeLink({ answered: rate * SPAN, lost, roundTrip: liveFeed.read('roundTrip', row) });
}

/** The link in one word, with its numbers a tap away. */
export function LinkButton() {
  const link = useFlight((flight) => flight.link);
  const armed = useArmed();
  const label = useStation(({ connection }) => connection.label);
  const measured = useStore(liveFeed.calm, presentQuality);
  const quality = link === 'live' ? measured : undefined;
  const tone =
    link === 'lost' ? 'tone-alarm' : link !== 'live' || quality === 'Poor' ? 'tone-caution' : 'plain';
  const trigger = (
    <Button icon={link === 'live' ? ICONS[quality ?? 'Good'] : Unplug} className={`stacked link ${tone}`}>
      {link === 'live' ? (quality ? `${quality} link` : 'Linked') : link ? WORDS[link] : 'Not connected'}
    </Button>
  );
  return (
    <div role="group" aria-label="Link">
      <Popover label="The link in numbers" trigger={trigger}>
        <Facts
          facts={[
            ['Port', label ?? 'None. Choose one in Setup.'],
            ['Replies', <Readout key="" channel="linkRate" />],
            ['Round trip', <Readout key="" channel="roundTrip" />],
            ['Errors', <Readout key="" channel="linkErrors" />],
          ]}
        />
        {!armed && <p className="quiet">Disarmed and left alone, the link slows to spare the battery.</p>}
      </Popover>
    </div>
  );
}

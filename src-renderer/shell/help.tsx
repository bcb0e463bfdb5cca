import { useEffect, useState } from 'react';
import { ACTION_NAMES, actionInfo, STICKS } from '@shared/contract/actions';
import { STANDARD_PROFILE } from '@shared/contract/pad-profile';
import type { Axis } from '@shared/vehicle/axes';
import { actionsOf, connectedPads } from '../input/input-loop';
import { useInput } from '../input/input-store';
import { keyName, pressName, readKeyCaps, stickName, type KeyCaps } from '../input/names';
import { padKey, profileFor } from '../input/ownership';
import { useSettings } from '../station/store';
import { Dialog } from '../ui/dialog';
import { Table } from '../ui/layout';
import { useView } from '../station/view';

export function Help() {
  const open = useView((view) => view.help);
  const owner = useInput((input) => input.owner);
  const profiles = useSettings(({ pads }) => pads);
  const [caps, setCaps] = useState<KeyCaps>();
  useEffect(() => void readKeyCaps().then(setCaps), [open]);
  if (!open) return null;
  const pad = connectedPads().find((each) => padKey(each) === owner);
  const profile = (pad && profileFor(pad, profiles)) ?? STANDARD_PROFILE;
  const standard = !pad || pad.mapping === 'standard';
  const actions = ACTION_NAMES.map((action) => [
    actionInfo(action).label,
    pressName(actionsOf(pad)[action], standard),
    keyName(actionInfo(action).key, caps),
  ]);
  const sticks = Object.entries(STICKS).map(([axis, { label, keys }]) => [
    label,
    stickName(profile.sticks[axis as Axis], standard),
    (axis === 'surge' ? keys.toReversed() : keys).map((key) => keyName(key, caps)).join(' and '),
  ]);
  const rows = [...actions.slice(0, 2), ...sticks, ...actions.slice(2)];
  const half = Math.ceil(rows.length / 2);
  return (
    <Dialog broad title="Controls" onClose={() => useView.setState({ help: false })}>
      <div className="scroll" tabIndex={0}>
        <div className="columns">
          {[rows.slice(0, half), rows.slice(half)].map((part, i) => (
            <Table key={i} headers={['Action', 'Gamepad', 'Keyboard']} rows={part} />
          ))}
        </div>
      </div>
    </Dialog>
  );
}

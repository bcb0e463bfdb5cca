import { BellOff, Check, OctagonAlert, TriangleAlert } from 'lucide-react';
import { useFlight } from '../station/store';
import { Button } from '../ui/button';
import { ClosesPopover, Popover } from '../ui/popover';
import { acknowledge, useAlarms, type ShownAlarm } from './alarms';

const toneOf = ({ level, acknowledged }: ShownAlarm) => `${acknowledged ? 'known' : 'tone'}-${level}`;

function Line({ alarm, unseen }: { alarm: ShownAlarm; unseen?: boolean }) {
  const Icon = alarm.level === 'alarm' ? OctagonAlert : TriangleAlert;
  return (
    <li className={unseen ? 'unseen' : `alarm-line ${toneOf(alarm)}`}>
      <Icon size={19} role="img" aria-label={alarm.level === 'alarm' ? 'Alarm' : 'Caution'} />
      <span>{alarm.text}</span>
      {alarm.acknowledged && <Check size={19} role="img" aria-label="Acknowledged" />}
    </li>
  );
}

/** It is there with or without alarms, and never changes its height, so that no control moves. */
export function AlarmStrip() {
  const alarms = useAlarms((state) => state.alarms);
  const news = useFlight((flight) => flight.news.join(' '));
  const [worst, ...rest] = alarms;
  const unread = rest.find(({ acknowledged }) => !acknowledged);
  const count = (
    <Button className={unread && toneOf(unread)}>
      {rest.length > 0 ? `+${rest.length} more` : 'In full'}
    </Button>
  );
  return (
    <section className="alarm-strip" aria-label="Alarms">
      {worst ? (
        <div className="grow" role="alert">
          <ul>
            {alarms.map((alarm, i) => (
              <Line key={i} alarm={alarm} unseen={i > 0} />
            ))}
          </ul>
        </div>
      ) : (
        <p className="grow">No alarms</p>
      )}
      {news && <p role="status">{news}</p>}
      {worst && (
        <>
          <Popover label="All alarms" trigger={count}>
            <ul className="stack">
              {alarms.map((alarm, i) => (
                <Line key={i} alarm={alarm} />
              ))}
            </ul>
            <ClosesPopover>
              <Button icon={BellOff} onClick={() => acknowledge(alarms)}>
                Acknowledge all
              </Button>
            </ClosesPopover>
          </Popover>
          <Button icon={worst.acknowledged ? Check : BellOff} onClick={() => acknowledge([worst])}>
            {worst.acknowledged ? 'Acknowledged' : 'Acknowledge'}
          </Button>
        </>
      )}
    </section>
  );
}

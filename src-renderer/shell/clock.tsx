import { useEffect, useState } from 'react';
import { clockText } from '@shared/display/texts';
import { useReading } from '../station/feed';

const timeOfDay = () => new Date().toTimeString().slice(0, 8);

/** Local time, and the time since the dive began. */
export function Clock() {
  const [time, setTime] = useState(timeOfDay);
  const diveTime = useReading('diveTime', 1, 'calm');
  useEffect(() => {
    const timer = setInterval(() => setTime(timeOfDay()), 250);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="two-lines clock">
      <b role="timer" aria-label="Time">
        {time}
      </b>
      <small role="timer" aria-label="Dive time">
        Dive {Number.isNaN(diveTime) ? '–:––' : clockText(diveTime)}
      </small>
    </div>
  );
}

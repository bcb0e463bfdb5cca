import { BellOff, OctagonAlert, TriangleAlert } from 'lucide-react';
import { Button } from '../ui/button';
import { acknowledge, useAlarms } from './alarms';

export function AlarmStrip() {
  const alarms = useAlarms((state) => state.alarms);
  if (alarms.length === 0) return null;
  return (
    <div className="alarm-strip" role="alert">
      <ul tabIndex={0}>
        {alarms.map(({ id, level, text }) => (
          <li key={id} className={`tone-${level}`}>
            {level === 'alarm' ? (
              <OctagonAlert size={19} role="img" aria-label="Alarm" />
            ) : (
              <TriangleAlert size={19} role="img" aria-label="Caution" />
            )}
            {text}
          </li>
        ))}
      </ul>
      <Button icon={BellOff} onClick={acknowledge}>
        Acknowledge
      </Button>
    </div>
  );
}

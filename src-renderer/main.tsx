import './no-eval';
import './styles.css';
import { createRoot } from 'react-dom/client';
import { App } from './app';
import { soundAlarms } from './fly/alarm-sound';
import { watchBattery } from './fly/battery';
import { keepTrack } from './fly/track';
import { keepScreenAwake } from './fly/wake-lock';
import { startInput } from './input/input-loop';
import { connect } from './station/connection';
import { keepTrends } from './station/trends';

connect();
// Outside React, so that no page's failure can stop the sticks or the disarm key.
startInput();
soundAlarms();
keepScreenAwake();
keepTrack();
keepTrends();
void watchBattery();
createRoot(document.getElementById('root')!).render(<App />);

import './no-eval';
import './styles.css';
import { createRoot } from 'react-dom/client';
import { App } from './app';
import { keepChartTrail } from './chart/live-scene';
import { keepReckonedTrail } from './chart/plan-scene';
import { startInput } from './input/input-loop';
import { followMicrophone } from './input/microphone';
import { soundAlarms } from './shell/alarm-sound';
import { watchBattery } from './shell/battery';
import { clearOldMessages } from './shell/old-messages';
import { keepScreenAwake } from './shell/wake-lock';
import { connect } from './station/connection';
import { keepTrends } from './station/trends';
import { SECOND_KEY } from './station/view';

connect();
// Outside React, so that no page's failure can stop the sticks or the disarm key.
startInput();
if (SECOND_KEY === undefined) soundAlarms();
clearOldMessages();
followMicrophone();
keepScreenAwake();
keepReckonedTrail();
keepChartTrail();
keepTrends();
void watchBattery();
createRoot(document.getElementById('root')!).render(<App />);

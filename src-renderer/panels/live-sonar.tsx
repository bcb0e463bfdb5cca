import { mark } from '../input/mark';
import { liveSonar } from '../sonar/screen';
import { SonarView, type SonarTarget } from '../sonar/sonar-view';
import { steers } from '../station/steer';
import { Button } from '../ui/button';

const actions = (target: SonarTarget) => (
  <>
    <Button onClick={steers({ type: 'setTarget', dof: 'yaw', value: target.bearing })}>Turn to it</Button>
    <Button onClick={() => void mark(target)}>Mark it</Button>
  </>
);

export const LiveSonar = () => <SonarView screen={liveSonar} actions={actions} />;

import { LayoutPanelLeft, Maximize, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { ActionButton } from '../input/action-button';
import { toggleFullScreen } from '../input/full-screen';
import { useArmed, useStation } from '../station/store';
import { Button } from '../ui/button';
import { useView } from '../station/view';

const SHOWN_MS = 5000;

/** Over the clean picture. They go when nobody has touched the window for a while, apart from Disarm. */
export function CleanPictureTools() {
  const armed = useArmed();
  const simulated = useStation(({ connection }) => connection.simulated);
  const [awake, setAwake] = useState(true);
  useEffect(() => {
    let timer = window.setTimeout(setAwake, SHOWN_MS, false);
    const wake = () => {
      setAwake(true);
      clearTimeout(timer);
      timer = window.setTimeout(setAwake, SHOWN_MS, false);
    };
    const listening = new AbortController();
    for (const type of ['pointermove', 'pointerup', 'keydown'])
      window.addEventListener(type, wake, listening);
    return () => (listening.abort(), clearTimeout(timer));
  }, []);
  return (
    <div className="clean-tools">
      {armed && (
        <ActionButton action="disarm" className="alarm">
          Disarm
        </ActionButton>
      )}
      {simulated && <span className="plate">SIMULATOR</span>}
      <span className={awake && !armed ? 'grow handle' : 'grow'} />
      {awake && (
        <>
          <Button icon={LayoutPanelLeft} onClick={() => useView.setState({ clean: false })}>
            Show pages
          </Button>
          <Button icon={Maximize} aria-label="Full screen" onClick={toggleFullScreen} />
          <Button icon={X} aria-label="Close this window" onClick={() => window.close()} />
        </>
      )}
    </div>
  );
}

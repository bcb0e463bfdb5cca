import type { ReactNode } from 'react';
import { OwnCameraControls } from '../../panels/own-camera-controls';
import { useStation, useVehicle } from '../../station/store';
import { Notice, Tabs } from '../../ui/layout';
import { CapturePanel } from './capture-panel';
import { Gallery } from './gallery';
import { HealthPanel } from './health-panel';
import { OverlayPanel } from './overlay-panel';
import { RestoreSection } from './restore-section';
import { ImagePanel, ViewPanel } from './view-panel';

export default function CameraPage() {
  const camera = useStation((state) => state.camera);
  const isPro4 = useVehicle().driver === 'pro4';
  const common = { Capture: <CapturePanel />, Overlay: <OverlayPanel />, Gallery: <Gallery /> };
  if (!camera) {
    const view = (
      <>
        <RestoreSection />
        {isPro4 && <OwnCameraControls />}
        <Notice>Pan and zoom need a Smart Camera. Choose it in Setup, under Video.</Notice>
      </>
    );
    return <Tabs key="plain" label="Camera" tabs={{ View: view, ...common }} />;
  }
  const online = (panel: ReactNode) =>
    camera.connected ? (
      panel
    ) : (
      <Notice caution={camera.problem !== undefined}>{camera.problem ?? 'Connecting to the camera…'}</Notice>
    );
  return (
    <Tabs
      label="Camera"
      tabs={{
        View: online(<ViewPanel />),
        Image: (
          <>
            {online(<ImagePanel />)}
            <RestoreSection />
          </>
        ),
        ...common,
        Health: online(<HealthPanel camera={camera} />),
      }}
    />
  );
}

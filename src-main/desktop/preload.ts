import { ipcRenderer } from 'electron';

declare const window: {
  addEventListener(
    type: 'message',
    listener: (event: { data: unknown; source: unknown; ports: never[] }) => void,
  ): void;
};

// The page's whole access to the station is the one message port that it hands over here.
window.addEventListener('message', ({ data, source, ports }) => {
  if (data === 'connect' && source === window) ipcRenderer.postMessage('connect', null, [...ports]);
});

import type { KindName } from '@shared/instruments/kinds';
import { micronEchosounderTwin, ping1dTwin } from './echosounders';
import { cygnusTwin, probeTwin } from './gauges';
import * as positioning from './positioning';
import { micronTwin, oculusTwin, ping360Twin } from './sonars';
import type { Twin } from './twin';
import { waterLinkedTwin } from './water-linked';

/** Every kind of instrument has one. */
export const TWINS: Record<KindName, () => Twin> = {
  'waterlinked-dvl': waterLinkedTwin,
  ping1d: ping1dTwin,
  'micron-echosounder': micronEchosounderTwin,
  nmea: positioning.vehicleGpsTwin,
  'nmea-boat': positioning.boatGpsTwin,
  ugps: positioning.ugpsTwin,
  cerulean: positioning.ceruleanTwin,
  micronnav: positioning.micronNavTwin,
  seatrac: positioning.seatracTwin,
  sonardyne: positioning.sonardyneTwin,
  kongsberg: positioning.kongsbergTwin,
  oculus: oculusTwin,
  micron: micronTwin,
  ping360: ping360Twin,
  cygnus: cygnusTwin,
  text: probeTwin,
};

import type { KindName } from '@shared/instruments/kinds';
import { micronEchosounderTwin, ping1dTwin } from './echosounders';
import { cygnusTwin, probeTwin } from './gauges';
import {
  boatGpsTwin,
  ceruleanTwin,
  kongsbergTwin,
  micronNavTwin,
  seatracTwin,
  sonardyneTwin,
  ugpsTwin,
  vehicleGpsTwin,
} from './positioning';
import { micronTwin, oculusTwin, ping360Twin } from './sonars';
import type { Twin } from './twin';
import { waterLinkedTwin } from './water-linked';

/** Every kind of instrument has one. */
export const TWINS: Record<KindName, () => Twin> = {
  'waterlinked-dvl': waterLinkedTwin,
  ping1d: ping1dTwin,
  'micron-echosounder': micronEchosounderTwin,
  nmea: vehicleGpsTwin,
  'nmea-boat': boatGpsTwin,
  ugps: ugpsTwin,
  cerulean: ceruleanTwin,
  micronnav: micronNavTwin,
  seatrac: seatracTwin,
  sonardyne: sonardyneTwin,
  kongsberg: kongsbergTwin,
  oculus: oculusTwin,
  micron: micronTwin,
  ping360: ping360Twin,
  cygnus: cygnusTwin,
  text: probeTwin,
};

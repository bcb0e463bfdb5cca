import WebSocket from 'ws';
import { networkCause } from '../system/network';

/** A longer message is counted and ignored. One 32 times as long ends the connection, which is then made again. */
export const MAX_MESSAGE_BYTES = 256 * 1024;

export const openCameraSocket = (address: string): WebSocket =>
  new WebSocket(`ws://${address}`, {
    maxPayload: 32 * MAX_MESSAGE_BYTES,
    handshakeTimeout: 3000,
    perMessageDeflate: false,
  });

/** The guide's troubleshooting checks. */
export const unreachableAdvice = (address: string, error: unknown): string =>
  `Cannot reach the camera at ${address} (${networkCause(error)}). Check that the vehicle has power, that this computer is on the camera's subnet with an address of its own, and the camera's address.`;

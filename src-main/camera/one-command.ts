import { flatten, parametersIn, readCameraMessage, type CameraValue } from '@shared/camera/protocol';
import { UserError } from '@shared/errors';
import { suggestion } from '@shared/vehicle/report';
import { openCameraSocket, unreachableAdvice } from './socket';

const REPLY_TIMEOUT_MS = 4000;
/** There are no request ids, and a status sent before our command would show the old value. */
const QUIET_MS = 200;

/** Sends one command, and returns the value that the camera then reports. */
export function askCamera(
  address: string,
  request: string,
  topic: string,
  parameter: string,
): Promise<CameraValue> {
  const socket = openCameraSocket(address);
  const key = `${topic}.${parameter}`;
  let known: Record<string, CameraValue> | undefined;
  let timer: NodeJS.Timeout | undefined;
  return new Promise<CameraValue>((resolve, reject) => {
    const conclude = () => {
      if (known?.[key] !== undefined) resolve(known[key]);
      else if (known)
        reject(
          new UserError(
            `The camera reports no ${key}.${suggestion(key, Object.keys(known))} It has: ${Object.keys(known).join(', ')}.`,
          ),
        );
      else reject(new UserError(`The camera at ${address} did not answer.`));
    };
    socket.on('error', (error) => reject(new UserError(unreachableAdvice(address, error))));
    socket.on('close', conclude);
    socket.on('open', () => {
      timer = setTimeout(conclude, REPLY_TIMEOUT_MS);
      socket.send(request);
    });
    socket.on('message', (data: Buffer) => {
      const message = readCameraMessage(data.toString());
      const reply = flatten(message?.msg);
      if (message?.topic === topic && reply.get('param') === parameter && reply.has('value'))
        return resolve(reply.get('value')!);
      if (message?.topic !== 'status') return;
      if (!known) setTimeout(conclude, QUIET_MS);
      known = parametersIn(message.msg);
    });
  }).finally(() => {
    clearTimeout(timer);
    socket.terminate();
  });
}

import { HIDDEN_CREDENTIALS, HIDDEN_PASSWORD, type Settings } from '@shared/contract/settings';
import { hideSecrets, isHidden } from '@shared/video/stream-address';
import { withoutCredentials } from '../system/network';

type Camera = Settings['video' | 'secondVideo'];

const hidden = <T extends Camera>(camera: T): T => ({
  ...camera,
  url: hideSecrets(camera.url),
  password: camera.password && HIDDEN_PASSWORD,
});

/** A mark stands in the place of each password, and of all that a camera's address has beyond its host and port. */
export const withoutSecrets = (settings: Settings): Settings => ({
  ...settings,
  video: hidden(settings.video),
  secondVideo: hidden(settings.secondVideo),
  connection: { ...settings.connection, port: withoutCredentials(settings.connection.port) },
  odometry: { ...settings.odometry, url: withoutCredentials(settings.odometry.url) },
});

export const placeOf = (url: string) =>
  hideSecrets(url)
    .replace('***@', '')
    .replace(/\/\**$/, '');

/** Settings from elsewhere get our secrets in the place of their marks, where the equipment is the same. */
export function withOwnSecrets(theirs: Settings, ours: Settings): Settings {
  const camera = <T extends Camera>(their: T, { url, user, password }: Camera): T => {
    if (!isHidden(their.url) && their.password !== HIDDEN_PASSWORD) return their;
    // An address that stays hidden is never contacted, and Setup asks for the rest of it.
    return placeOf(their.url) === placeOf(url)
      ? { ...their, url, user, password }
      : { ...their, password: '' };
  };
  const server = (their: string, our: string) =>
    their === withoutCredentials(our) ? our : their.replace(HIDDEN_CREDENTIALS, '://');
  return {
    ...theirs,
    video: camera(theirs.video, ours.video),
    secondVideo: camera(theirs.secondVideo, ours.secondVideo),
    connection: { ...theirs.connection, port: server(theirs.connection.port, ours.connection.port) },
    odometry: { ...theirs.odometry, url: server(theirs.odometry.url, ours.odometry.url) },
  };
}

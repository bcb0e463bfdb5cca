import { HIDDEN_PASSWORD, type Settings } from '@shared/contract/settings';
import { hideLogin } from '@shared/video/stream-address';
import { withoutCredentials } from '../system/network';

/** Settings as a window, a log or a support bundle may see them. */
export function publicSettings(settings: Settings): Settings {
  const hidden = <T extends Settings['video' | 'secondVideo']>(camera: T): T => ({
    ...camera,
    url: hideLogin(camera.url),
    password: camera.password && HIDDEN_PASSWORD,
  });
  // The overlay's text is the user's own, and is shown as it was typed.
  const { overlay, ...rest } = {
    ...settings,
    video: hidden(settings.video),
    secondVideo: hidden(settings.secondVideo),
  };
  const withoutLogins = (_: string, value: unknown) =>
    typeof value === 'string' ? withoutCredentials(value) : value;
  return { ...(JSON.parse(JSON.stringify(rest), withoutLogins) as typeof rest), overlay };
}

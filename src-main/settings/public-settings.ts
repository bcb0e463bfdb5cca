import type { Settings } from '@shared/contract/settings';
import { withoutCredentials } from '../system/network';
import { withoutSecrets } from './secrets';

/** Settings as a window, a log or a support bundle may see them. */
export function publicSettings(settings: Settings): Settings {
  // The overlay's text is the user's own, and is shown as it was typed.
  const { overlay, ...rest } = withoutSecrets(settings);
  const withoutLogins = (_: string, value: unknown) =>
    typeof value === 'string' ? withoutCredentials(value) : value;
  return { ...(JSON.parse(JSON.stringify(rest), withoutLogins) as typeof rest), overlay };
}

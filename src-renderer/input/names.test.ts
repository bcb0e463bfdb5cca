import { expect, it } from 'vitest';
import { padName, shortened } from './names';

it.each([
  ['Xbox 360 Controller (XInput STANDARD GAMEPAD)', 'Xbox 360 Controller'],
  ['Sony Interactive Entertainment Wireless Controller (STANDARD GAMEPAD)', 'Sony Wireless Controller'],
  ['Shenzhen ShanWan Technology Co., Ltd. USB Gamepad P4', 'Shenzhen ShanWan P4'],
  ['CH Products CH Products IP Desktop Controller (Vendor: 068e)', 'CH Products IP Desktop'],
  ['0079-0006-DragonRise_Generic', '0079-0006-D…'],
])('fits "%s" into the status bar', (id, name) => expect(shortened(padName(id))).toBe(name));

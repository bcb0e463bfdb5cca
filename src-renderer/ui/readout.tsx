import { useContext } from 'react';
import type { ChannelName } from '@shared/contract/channels';
import { formatValue, unitOf } from '@shared/display/units';
import { FeedContext, useReading } from '../station/feed';
import { useUnit } from '../station/store';

/** One live number with its unit. */
export function Readout({ channel, decimals }: { channel: ChannelName; decimals?: number }) {
  const quantity =
    useContext(FeedContext).channels.find(({ name }) => name === channel)?.quantity ?? 'number';
  const unit = useUnit(quantity);
  const value = useReading(channel, 10 ** -(decimals ?? unit.decimals) / unit.factor, 'calm');
  return <>{formatValue(value, unit, decimals)}</>;
}

export const percent = (share: number): string => formatValue(share, unitOf('share'));

export const formatBytes = (bytes: number): string =>
  bytes >= 1e9
    ? `${(bytes / 1e9).toFixed(1)} GB`
    : bytes >= 1e6
      ? `${(bytes / 1e6).toFixed(1)} MB`
      : `${Math.ceil(bytes / 1e3)} kB`;

export const formatDate = (when: number | string): string =>
  new Date(when).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const hoursText = (seconds: number): string =>
  seconds < 3600
    ? `${Math.floor(seconds / 60)} min`
    : `${(seconds / 3600).toFixed(seconds < 36_000 ? 1 : 0)} h`;

import { create } from 'zustand';

type BatteryManager = EventTarget & { level: number; charging: boolean };

export const useBattery = create(() => ({ level: 1, charging: true }));

export async function watchBattery(): Promise<void> {
  const battery = await (navigator as { getBattery?: () => Promise<BatteryManager> })
    .getBattery?.()
    .catch(() => undefined);
  if (!battery) return;
  const read = () => useBattery.setState({ level: battery.level, charging: battery.charging });
  for (const event of ['levelchange', 'chargingchange']) battery.addEventListener(event, read);
  read();
}

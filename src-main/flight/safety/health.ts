import { thrusterLabel } from '@shared/contract/channels';
import type { DepthDatum } from '@shared/contract/flight';
import type { FlightSettings } from '@shared/contract/flight-config';
import { THRUSTER_FAULTS } from '@shared/protocol/modules';
import type { Driver } from '../drivers/driver';
import { AIR_MBAR, type DepthGauge } from '../sense/depth-gauge';
import type { Alarms } from './alarms';

/** The operator's manual allows thrusters and bright lights this long in air. */
const TIME_IN_AIR = 30;
/** Shallower than this, the pressure cannot tell water from a deck. */
const AIR_DEPTH = 0.1;
/** A vehicle that reads shallower than this was under water when its surface was taken. */
const ABOVE_SURFACE = -0.3;
const BRIGHT = 0.5;
/** A reading must stay bad this long, so that one damaged packet raises nothing. */
const SETTLING = 1;
const HOT_THRUSTER_C = 70;
const STALL_WARNING_BIT = 1 << THRUSTER_FAULTS.indexOf('stall warning');

export interface HealthInput {
  now: number;
  /** NaN when unknown. */
  depth: number;
  lights: number;
  settings: FlightSettings;
}

/** Raises alarms about the vehicle's own condition. */
export class Health {
  /** Seconds of heat gathered in air. Pausing for a moment does not cool a seal, so they drain as slowly. */
  private heat = { thrust: 0, lights: 0 };
  private datumSource: DepthDatum['source'] | undefined;
  private readonly lastRead: Driver['registers'] = {};
  private checkedAt: number | undefined;

  constructor(
    private readonly driver: Driver,
    private readonly alarms: Alarms,
    private readonly gauge: DepthGauge,
  ) {}

  check({ now, depth, lights, settings }: HealthInput): void {
    const { alarms, driver } = this;
    // A reconnect empties the registers, and a leak does not stop with the link.
    const { humidityPercent = NaN, tetherVolts = NaN } = Object.assign(this.lastRead, driver.registers);
    const wet = alarms.sustained('humidity', humidityPercent >= settings.humidityLimitPercent, SETTLING, now);
    alarms.set(
      'humidity',
      'alarm',
      wet && `Humidity in the hull is ${humidityPercent} %. It may be leaking: recover the vehicle.`,
    );
    const low = alarms.sustained('voltage', tetherVolts < settings.lowVolts, SETTLING, now);
    alarms.set(
      'voltage',
      'alarm',
      low &&
        `Tether voltage is below ${settings.lowVolts} V. Ease off, and check the supply and the connectors.`,
    );

    this.checkDatum(depth, now);
    alarms.set(
      'lights',
      'caution',
      !!driver.silentLights?.length &&
        `No reply from the light on node ${driver.silentLights.join(' or ')}. Check its cable, or light_nodes in the vehicle file.`,
    );

    const dt = now - (this.checkedAt ?? now);
    this.checkedAt = now;
    const { pressureMbar } = driver.registers;
    const inAir =
      pressureMbar !== undefined &&
      (!(depth > AIR_DEPTH) || (this.gauge.datum?.source === 'guessed' && pressureMbar <= AIR_MBAR.max));
    const running = { thrust: driver.sentPowers.some((power) => power !== 0), lights: lights >= BRIGHT };
    for (const [part, name, remedy] of [
      ['thrust', 'Thrusters', 'stop them'],
      ['lights', 'Bright lights', 'dim them'],
    ] as const) {
      this.heat[part] = inAir
        ? Math.min(TIME_IN_AIR, Math.max(0, this.heat[part] + (running[part] ? dt : -dt)))
        : 0;
      alarms.set(
        `${part}-in-air`,
        'alarm',
        this.heat[part] >= TIME_IN_AIR &&
          `${name} on for ${TIME_IN_AIR} s at the surface. If the vehicle is in air, ${remedy}.`,
      );
    }

    for (const [id, report] of Object.entries(driver.modules)) {
      const faults =
        report === null
          ? ['no reply']
          : THRUSTER_FAULTS.filter((_, bit) => (report?.faults ?? 0) & (1 << bit));
      if ((report?.tempC ?? 0) > HOT_THRUSTER_C) faults.push(`above ${HOT_THRUSTER_C} °C`);
      alarms.set(
        `thruster:${id}`,
        this.hasFailed(id) ? 'alarm' : 'caution',
        faults.length > 0 &&
          `${thrusterLabel(id)} thruster: ${faults.join(', ')}. Ease off, and check it on deck.`,
      );
    }
  }

  private checkDatum(depth: number, now: number): void {
    const { alarms, gauge } = this;
    if (alarms.sustained('above-surface', depth < ABOVE_SURFACE, SETTLING, now)) gauge.doubt();
    const source = gauge.datum?.source;
    // The estimate takes a moment to reach its first reading.
    if (!alarms.sustained('depth-known', !Number.isNaN(depth), SETTLING / 2, now)) return;
    if (source === this.datumSource) return;
    this.datumSource = source;
    alarms.clear('datum');
    if (source === 'guessed')
      alarms.raise(
        'datum',
        'caution',
        'Depth is a guess: the surface pressure is not known. Zero the depth at the surface.',
      );
    else if (source === 'remembered' && depth > 2 * AIR_DEPTH)
      alarms.raise(
        'datum',
        'caution',
        "Depth is counted from today's earlier surface pressure. If the vehicle is at the surface, zero the depth.",
      );
  }

  /** Silent, or reporting a fault that is more than a warning. */
  hasFailed(id: string): boolean {
    const report = this.driver.modules[id];
    return report === null || ((report?.faults ?? 0) & ~STALL_WARNING_BIT) !== 0;
  }
}

import type { FlightSettings, SourceName } from '@shared/contract/flight-config';
import type { Controller } from '@shared/control/controller';
import type { Heard } from '@shared/instruments/kind';
import { LineSplitter } from '@shared/instruments/lines';
import { compose, cross, fromEuler, rotate, subtract, toEuler } from '@shared/maths/rotation';
import type { Rotation, Vector3 } from '@shared/maths/rotation';
import { clamp } from '@shared/maths/scalar';
import type { NavigationReport, Reading } from '@shared/navigation/report';
import { readRowe, ROWE_POLL } from '@shared/navigation/rowe';
import { responseBody } from '@shared/protocol/packet';
import type { Bus } from '../drivers/bus';
import type { Altimeter } from './altimeter';
import type { Locator } from './locator';

const ROWE_INTERVAL = 0.1;
/** A Rowe that does not answer costs a timeout each time, so it is asked less often. */
const ROWE_RETRY = 2;
/** Dead reckoning errs by about this share of the distance run, mostly from the compass. */
const DRIFT_SHARE = 0.02;
/** With no lock, the vehicle is taken to be drifting at this speed. */
const BLIND_DRIFT = 0.3;
const USUAL_DEVIATION = 0.01;
/** No ROV's speed changes between two reports by more than `step` and `rate` for each second, in m/s, or by `most`. */
const GATE = { step: 0.3, rate: 15, most: 2 };
/** A reported speed must change when the thrust would change the real one by this share of top speed. */
const TELLING_SPEED = 0.2;

const transpose = (r: Rotation) => r.map((_, i) => r.map((row) => row[i])) as Rotation;

/** Brings navigation sources' reports to the centre of gravity, and keeps account of how far they can be trusted. */
export class Navigator {
  rejected = 0;
  /** The share of recent reports that held a velocity; NaN until there has been one. */
  quality = NaN;
  uncertainty = NaN;

  private last = { velocity: [0, 0, 0] as Vector3, time: -Infinity };
  private readonly roweLines = new LineSplitter();
  private roweDueAt = -Infinity;

  /** `hasOwnSensors`: the vehicle measures attitude and depth itself, and those are preferred. */
  constructor(
    private readonly controller: Controller,
    private readonly altimeter: Altimeter,
    private readonly locator: Locator,
    private readonly hasOwnSensors: boolean,
    private readonly settings: () => FlightSettings,
  ) {}

  /** From the instrument with this id. */
  hear(id: string, heard: Heard, now: number): void {
    const isDvl = id === this.settings().dvlInstrument;
    if (heard.type === 'altitude') {
      if (isDvl) this.altimeter.accept(id, heard.altitudeM, now);
      else this.altimeter.acceptRange(id, heard.altitudeM, heard.confidencePercent, now);
    } else if (isDvl && heard.type === 'velocity') {
      const velocity: Vector3 = [heard.forwardMps, heard.starboardMps, heard.downMps];
      this.accept('dvl', { velocity, velocityDeviation: heard.deviationMps }, now);
    } else if (isDvl && heard.type === 'noLock') this.accept('dvl', 'no lock', now);
    else if (isDvl && heard.type === 'rejected') this.accept('dvl', 'rejected', now);
  }

  accept(source: SourceName, reading: Reading, now: number): void {
    if (reading === 'other') return;
    const report = typeof reading === 'object' ? this.atCentre(source, reading) : undefined;
    const alive =
      typeof reading !== 'object' ||
      !reading.velocity ||
      this.controller.estimator.dvl.hear(reading.velocity, now);
    const sound = report !== undefined && this.follows(report, now) && alive;
    if (reading !== 'no lock' && !sound) this.rejected++;
    if (source === 'dvl' || this.settings().odometryPosition) {
      this.quality = Number.isNaN(this.quality)
        ? Number(sound)
        : this.quality + 0.15 * (Number(sound) - this.quality);
    }
    if (source === 'dvl') this.controller.estimator.lockLost = !sound;
    if (!sound) return;
    if (report.altitude !== undefined) this.altimeter.accept(source, report.altitude, now);
    if (report.velocity) this.reckon(report, report.velocity, now);
    this.controller.estimator.measure(report, now);
  }

  pollRowe(bus: Bus, now: number): void {
    if (!this.settings().roweOnBus || now < this.roweDueAt) return;
    this.roweDueAt = now + ROWE_RETRY;
    bus.enqueue(
      {
        request: ROWE_POLL,
        optional: true,
        done: (reply, at) => {
          if (!reply) return;
          const { data } = responseBody(reply);
          // More of the sentence may be waiting.
          this.roweDueAt = data.some((byte) => byte !== 0) ? at : at + ROWE_INTERVAL / 2;
          for (const line of this.roweLines.push(data))
            this.accept('dvl', line === undefined ? 'rejected' : readRowe(line), at);
        },
      },
      now,
    );
  }

  private atCentre(source: SourceName, report: NavigationReport): NavigationReport {
    const { offset, rotation } = this.settings().mountings[source];
    const { state } = this.controller;
    const mount = fromEuler(rotation);
    const attitude = report.attitude && toEuler(compose(fromEuler(report.attitude), transpose(mount)));
    const rates = report.rates && rotate(mount, report.rates);
    const turning: Vector3 = rates ?? [state.roll_rate.value, state.pitch_rate.value, state.yaw_rate.value];
    const arm = rotate(fromEuler(attitude ?? [state.roll.value, state.pitch.value, state.yaw.value]), offset);
    const moving = source === 'dvl' || this.settings().odometryPosition;
    return {
      ...(!this.hasOwnSensors && {
        attitude,
        rates,
        depth: report.depth === undefined ? undefined : report.depth - arm[2],
      }),
      ...(moving &&
        report.position && { position: [report.position[0] - arm[0], report.position[1] - arm[1]] }),
      ...(moving &&
        report.velocity && { velocity: subtract(rotate(mount, report.velocity), cross(turning, offset)) }),
      altitude: report.altitude,
      velocityDeviation: report.velocityDeviation,
    };
  }

  private follows({ velocity }: NavigationReport, now: number): boolean {
    if (!velocity) return true;
    const { estimator, learners } = this.controller;
    const gate = Math.min(GATE.most, GATE.step + GATE.rate * (now - this.last.time));
    const miss = subtract(velocity, this.last.velocity).map((part) => part / gate);
    estimator.dvl.witness = (learners.yaw?.forecast(now).speed ?? 0) / TELLING_SPEED;
    return estimator.dvl.weigh(miss, now, 1) !== 'doubted';
  }

  private reckon(
    { position, velocityDeviation = USUAL_DEVIATION }: NavigationReport,
    velocity: Vector3,
    now: number,
  ): void {
    const dt = Number.isFinite(this.last.time) ? now - this.last.time : 0;
    const growth =
      dt > 1
        ? BLIND_DRIFT
        : DRIFT_SHARE * Math.hypot(velocity[0], velocity[1]) + clamp(velocityDeviation, 0, 1) / 10;
    this.uncertainty = position
      ? this.controller.vehicle.estimator.position.noise
      : (this.uncertainty || 0) + growth * dt;
    this.last = { velocity, time: now };
    this.locator.hearVelocity(velocity, velocityDeviation, now);
  }
}

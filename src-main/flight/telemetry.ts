import { channelsFor, columnsOf, remainderOf, SIGNS, thrusterChannel } from '@shared/contract/channels';
import type { ChannelName } from '@shared/contract/channels';
import { onCompass } from '@shared/contract/position';
import type { Controller } from '@shared/control/controller';
import { LEARNED_DOFS } from '@shared/control/learn/model';
import { entriesOf } from '@shared/keyed';
import { finiteOr, TURN } from '@shared/maths/scalar';
import { bearingOf, lengthOf } from '@shared/navigation/offset';
import { AXES, DOF_INFO, DOFS } from '@shared/vehicle/axes';
import { commandOf, forceAt } from '@shared/vehicle/thrust-curve';
import type { Actuator } from './actuator';
import type { Driver } from './drivers/driver';
import type { Alarms } from './safety/alarms';
import type { Pilot } from './safety/pilot';
import type { Safety } from './safety/safety';
import type { Senses } from './sense/senses';
import type { Arbiter } from './tasks/arbiter';

/** Past this, the vehicle's last words are no longer shown as live. */
const STALE_AFTER = 0.5;

/** The parts of the flight step that have something to show. */
export interface Shown {
  alarms: Alarms;
  pilot: Pilot;
  controller: Controller;
  senses: Senses;
  driver: Driver;
  safety: Safety;
  arbiter: Arbiter;
  actuator: Actuator;
}

type Put = (channel: ChannelName, value: number | undefined) => void;

/** Reads the flight step into rows of the channel table. */
export class Telemetry {
  private readonly columns: Map<ChannelName, number>;

  constructor(private readonly flight: Shown) {
    this.columns = columnsOf(channelsFor(flight.controller.vehicle));
  }

  sample(now: number, tickLateness: number): Float64Array {
    const row = new Float64Array(this.columns.size).fill(NaN);
    const put: Put = (channel, value = NaN) => {
      const column = this.columns.get(channel);
      if (column !== undefined) row[column] = value;
    };
    put('time', now);
    put('tickLateness', tickLateness);
    this.motion(put, now);
    this.position(put, now);
    this.control(put, now);
    this.vehicle(put, now);
    return row;
  }

  private motion(put: Put, now: number): void {
    const { state, estimator } = this.flight.controller;
    const { navigator, altimeter, locator, wall, datums, twist } = this.flight.senses;
    const { altitude, standOff } = this.flight.arbiter.tasks;
    for (const dof of DOFS)
      if (estimator.has(DOF_INFO[dof].sensor, now)) put(`${dof}.measured`, state[dof].value);
    if (estimator.has('attitude', now)) {
      const heading = estimator.tracker('yaw').latest.value;
      put('heading', onCompass(heading));
      put('trueHeading', onCompass(heading + locator.declination(now)));
      put('relativeHeading', datums.relativeHeading(heading));
      put('pitch', state.pitch.value);
      put('roll', state.roll.value);
      put('turns', twist / TURN);
    }
    if (estimator.has('depth', now)) {
      put('depth', state.z.value);
      put('pseudoAltitude', datums.pseudoAltitude(state.z.value));
    }
    put('diveTime', datums.diveTime(now));
    if (estimator.has('position', now)) {
      put('north', state.x.value);
      put('east', state.y.value);
    }
    put('altitude', altimeter.altitude(now));
    put('wallRange', wall.range(now));
    put('standOffTarget', standOff.target);
    put('obstacleRange', wall.obstacle(now));
    put('altitudeTarget', altitude.target);
    put('positionUncertainty', navigator.uncertainty);
    put('navigationQuality', estimator.has('velocity', now) ? navigator.quality : 0 * navigator.quality);
    put(
      'navigationRejected',
      navigator.rejected + estimator.tracker('x').judge.rejected + locator.judge.rejected,
    );
  }

  private position(put: Put, now: number): void {
    const { locator } = this.flight.senses;
    const { place, filter } = locator;
    const boat = locator.boat.mooring(now);
    const coordinates = {
      latitude: place?.lat,
      longitude: place?.lon,
      boatLatitude: boat.place?.lat,
      boatLongitude: boat.place?.lon,
    };
    for (const [channel, value = NaN] of entriesOf(coordinates)) {
      put(channel, value);
      put(remainderOf(channel), value - Math.fround(value));
    }
    put('boatHeading', onCompass(boat.heading ?? NaN));
    put('declination', locator.declination(now));
    if (!place) return;
    put('positionRadius', locator.radius);
    put('fixAge', finiteOr(now - locator.fixedAt, NaN));
    put('currentSpeed', lengthOf(filter.current));
    put('currentSet', bearingOf(filter.current));
    put('crossTrack', this.flight.arbiter.tasks.mission.across);
  }

  private control(put: Put, now: number): void {
    const { controller, pilot, safety } = this.flight;
    const sticks = pilot.sticks(now);
    put('armed', Number(safety.armed));
    for (const axis of AXES) put(`stick.${axis}`, sticks[axis]);
    for (const { dof, setpoint, error, effort, law } of controller.loops) {
      put(`${dof}.setpoint`, setpoint.target);
      put(`${dof}.trajectory`, setpoint.trajectory(now).value);
      put(`${dof}.error`, error);
      put(`${dof}.effort`, effort);
      for (const term of ['p', 'i', 'd'] as const) put(`${dof}.${term}`, law.terms[term]);
      for (const [channel, value] of law.estimates ? entriesOf(law.estimates) : []) put(channel, value);
    }
    for (const dof of LEARNED_DOFS) {
      const { contact } = controller.watches[dof];
      put(`${dof}.unexplained`, contact.force);
      put(`${dof}.unexplainedDeviation`, contact.deviation);
      put(`${dof}.held`, Number(contact.state === 'held'));
      for (const sign of SIGNS) put(`${dof}.${sign}`, Number(contact.signs[sign]));
      const model = controller.learners[dof]?.model();
      if (!model) continue;
      put(`${dof}.inertia`, 1 / model.gain);
      for (const part of ['linearDrag', 'quadraticDrag', 'bias'] as const)
        put(`${dof}.${part}`, model[part] / model.gain);
      for (const part of ['lag', 'delay'] as const) put(`${dof}.${part}`, model[part]);
    }
  }

  private vehicle(put: Put, now: number): void {
    const { controller, driver } = this.flight;
    const { accessories } = this.flight.actuator;
    const { meter, registers, modules } = driver;
    const fresh = now - meter.lastReplyAt < STALE_AFTER;
    put('lights', accessories.lights);
    put('tilt', accessories.tilt);
    put('linkRate', meter.rate(now));
    put('linkErrors', meter.errors);
    controller.vehicle.thrusters.forEach(({ id, curve }, i) => {
      const { min, max } = controller.mixer.limits[i]!;
      const force = forceAt(curve, commandOf(curve, driver.sentPowers[i]!));
      put(thrusterChannel(id, 'force'), force);
      put(thrusterChannel(id, 'power'), driver.sentPowers[i]);
      put(
        thrusterChannel(id, 'saturated'),
        Number(force !== 0 && (force <= 0.99 * min || force >= 0.99 * max)),
      );
      if (fresh)
        for (const [part, value] of modules[id] ? entriesOf(modules[id]) : [])
          put(thrusterChannel(id, part), value);
    });
    if (!fresh) return;
    const { pressureMbar, humidityPercent = NaN, powerAvailablePercent = NaN } = registers;
    put('roundTrip', meter.roundTrip);
    put('pressure', 100 * (pressureMbar || NaN));
    put('waterTemperature', registers.waterTempC);
    put('humidity', humidityPercent / 100);
    put('tetherVoltage', registers.tetherVolts ?? Object.values(modules).find(Boolean)?.volts);
    put('railVoltage', registers.railVolts);
    put('railCurrent', registers.railAmps);
    put('powerAvailable', powerAvailablePercent / 100);
  }
}

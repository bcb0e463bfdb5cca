import { concatBytes } from '@shared/bytes';
import type { Identity } from '@shared/contract/flight';
import { clamp, compassDegrees, degrees, radians } from '@shared/maths/scalar';
import { encodePacket, responseBody, type Packet } from '@shared/protocol/packet';
import * as pro4 from '@shared/protocol/pro4';
import { PRO4 } from '@shared/protocol/pro4';
import type { RegisterValues } from '@shared/protocol/register';
import { detect, read, readConfiguration } from '@shared/protocol/requests';
import { PRO4_OUTPUTS, type Thruster } from '@shared/vehicle/vehicle';
import { Bus, type Exchange } from './bus';
import type { Actuation, Driver, SensorListener } from './driver';

const HEALTH_INTERVAL = 0.5;
const HEALTH_READ = pro4.readBetween('waterTempC', 'runTimeS');
/** The manipulator never replies, so its command is repeated in case one is lost. */
const MANIPULATOR_INTERVAL = 0.1;
const IDENTIFY_TRIES = 3;
/** A real vehicle's heading changes about this often, so no sample is older. */
const SAMPLE_INTERVAL = 0.06;
/** The highest pressure that a vehicle rated to 305 m can report, with a margin. */
const MAX_PRESSURE_MBAR = 45_000;

type Stage = 'detect' | 'configuration' | 'registers' | 'flying';

export class Pro4Driver implements Driver {
  readonly bus = new Bus((reply, now) => this.onReply(reply, now));
  readonly meter = this.bus.meter;
  readonly modules = {};
  identity: Identity = {};
  registers: RegisterValues = {};
  sentPowers: number[];

  private stage: Stage = 'detect';
  private tries = 0;
  private stopOwed = false;
  private carry: number[];
  private healthAt = -Infinity;
  private manipulator = { motion: 'stop' as pro4.ManipulatorMotion, sentAt: -Infinity };

  constructor(
    public thrusters: readonly Thruster[],
    private readonly onSensors: SensorListener,
  ) {
    this.sentPowers = thrusters.map(() => 0);
    this.carry = thrusters.map(() => 0);
  }

  get ready(): boolean {
    return this.stage === 'flying';
  }

  restart(now: number): void {
    this.bus.restart(now);
    this.enter('detect');
    this.stopOwed = false;
    this.identity = {};
    this.registers = {};
  }

  receive(bytes: Uint8Array, now: number): void {
    this.bus.receive(bytes, now);
  }

  dueAt(urgent: boolean): number {
    return this.bus.dueAt(urgent);
  }

  poll(now: number, urgent: boolean, actuate: () => Actuation): Uint8Array | undefined {
    // A vehicle that cannot be heard may still hear, so each unanswered question is followed by zero thrust.
    return this.bus.poll(now, urgent, () =>
      this.ready || this.stopOwed ? this.flight(actuate(), now) : this.identify(),
    );
  }

  stopBytes(): Uint8Array {
    return concatBytes([pro4.manipulatorRequest('stop'), pro4.flightRequest({})].map(encodePacket));
  }

  /** The vendor's sequence: detect, configuration data, all registers. */
  private identify(): Exchange {
    const { stage } = this;
    const [request, next]: [Packet, Stage] =
      stage === 'detect'
        ? [detect(PRO4), 'configuration']
        : stage === 'configuration'
          ? [readConfiguration(PRO4), 'registers']
          : [read(PRO4, 0), 'flying'];
    return {
      request,
      done: (reply) => {
        if (reply && stage === 'configuration')
          this.identity = { configuration: pro4.decodeConfiguration(responseBody(reply).data) };
        if (reply && stage === 'registers')
          this.identity = { ...this.identity, firmware: pro4.firmwareOf(this.registers) };
        this.stopOwed = !reply;
        // A noisy link may lose every long reply and still carry the short ones that flying needs.
        if (reply || (stage !== 'detect' && ++this.tries >= IDENTIFY_TRIES)) this.enter(next);
      },
    };
  }

  private enter(stage: Stage): void {
    this.stage = stage;
    this.tries = 0;
  }

  private flight(
    { powers, precise, rest, accessories, cameraMenu, manipulator, onboard }: Actuation,
    now: number,
  ): Exchange {
    this.stopOwed = false;
    const values: RegisterValues = {
      lights: 100 * accessories.lights,
      tiltDeg: degrees(accessories.tilt),
      focus: 100 * accessories.focus,
      cameraSelect: accessories.otherCamera ? pro4.OTHER_CAMERA_BIT : 0,
      cameraMenu,
      depthHoldMbar:
        onboard.pressureMbar === undefined
          ? pro4.HOLD_OFF
          : clamp(onboard.pressureMbar, 1, MAX_PRESSURE_MBAR),
      headingHoldDeg:
        onboard.heading === undefined ? pro4.HOLD_OFF : compassDegrees(Math.round(degrees(onboard.heading))),
    };
    this.sentPowers = this.thrusters.map(({ output, reversed }, i) => {
      const percent = this.toPercent(powers[i]!, i, precise);
      values[`${PRO4_OUTPUTS[output]}Thrust`] = reversed ? -percent : percent;
      return percent / 100;
    });

    if (this.ready && now - this.healthAt >= HEALTH_INTERVAL) {
      this.healthAt = now;
      this.bus.enqueue({ request: HEALTH_READ }, now);
    }
    const repeat =
      manipulator !== this.manipulator.motion || now - this.manipulator.sentAt >= MANIPULATOR_INTERVAL;
    if (repeat) this.manipulator = { motion: manipulator, sentAt: now };
    return {
      preamble: repeat ? [pro4.manipulatorRequest(manipulator)] : [],
      request: pro4.flightRequest(values),
      rest,
    };
  }

  /** One percent is more torque than a hold needs, so what rounding loses is carried into the next command. */
  private toPercent(power: number, i: number, precise: boolean): number {
    const wanted = 100 * power + (precise && power !== 0 ? this.carry[i]! : 0);
    const percent = clamp(Math.sign(wanted) * Math.round(Math.abs(wanted)), -100, 100);
    this.carry[i] = clamp(wanted - percent, -0.5, 0.5);
    return percent;
  }

  private onReply(reply: Packet, now: number): void {
    const readings = reply.id === PRO4.id ? pro4.decodeReadings(reply) : undefined;
    if (!readings || !isPlausible(readings)) return;
    Object.assign(this.registers, readings);
    if (reply.flags !== pro4.FLIGHT_FLAGS) return;
    const gap = Math.min(now - this.meter.lastReplyAt, SAMPLE_INTERVAL);
    this.meter.heard(now);
    const { rollDeg, pitchDeg, headingDeg, pressureMbar } = readings;
    const { magnetometerX = 0, magnetometerY = 0, magnetometerZ = 0 } = readings;
    // The vehicle answered about half a round trip ago, with a sample that it took at some time since its last answer.
    const age = ((this.meter.roundTrip || 0) + gap) / 2;
    this.onSensors(
      {
        attitude: [radians(rollDeg!), radians(pitchDeg!), radians(headingDeg!)],
        pressureMbar: pressureMbar || undefined,
        field: [magnetometerX, magnetometerY, magnetometerZ],
      },
      now - age,
    );
  }
}

/** An 8-bit XOR lets one badly damaged packet in 256 through. */
function isPlausible(readings: RegisterValues): boolean {
  const { headingDeg = 0, pitchDeg = 0, rollDeg = 0, pressureMbar = 0 } = readings;
  return (
    Math.abs(headingDeg) <= 360 &&
    Math.abs(pitchDeg) <= 180 &&
    Math.abs(rollDeg) <= 360 &&
    pressureMbar <= MAX_PRESSURE_MBAR
  );
}

import type { FlightStatus } from '@shared/contract/flight';
import { whyUnavailable } from '@shared/control/availability';
import { DOF_INFO, type Dof } from '@shared/control/axes';
import type { Controller, Failure } from '@shared/control/controller';
import { UserError } from '@shared/errors';
import {
  findLoop,
  HOLD_NAMES,
  HOLDS,
  KILL_MODE,
  type HoldName,
  type LoopSpec,
  type Mode,
} from '@shared/vehicle/vehicle';

const sameAxis = (a: Dof, b: Dof) => DOF_INFO[a].axis === DOF_INFO[b].axis;
const needsBottom = (dof: Dof) => ['position', 'velocity'].includes(DOF_INFO[dof].sensor);

/** Decides which loops are closed: the mode's, with the holds over them, and a routine's over both. */
export class Autopilot {
  private modeName: string | null = null;
  private readonly holds = new Set<HoldName>();
  private borrowed: LoopSpec | undefined;

  constructor(private readonly controller: Controller) {}

  get mode(): Mode | undefined {
    return this.modes.find(({ name }) => name === this.modeName);
  }

  /** A mode without loops gives no thrust, whatever the sticks say. */
  get killed(): boolean {
    return this.mode?.loops.length === 0;
  }

  private get modes(): Mode[] {
    const { modes } = this.controller.vehicle;
    return modes.some(({ name }) => name === KILL_MODE) ? modes : [...modes, { name: KILL_MODE, loops: [] }];
  }

  availability(now: number): FlightStatus['modes'] {
    return this.modes.map(({ name, loops }) => ({ name, unavailable: this.objection(loops, now) }));
  }

  objection(loops: readonly LoopSpec[], now: number): string | undefined {
    const { mixer, estimator } = this.controller;
    return whyUnavailable(loops, mixer, (sensor) => estimator.has(sensor, now));
  }

  holdObjection(hold: HoldName, now: number): string | undefined {
    const loops = this.holdLoops(hold);
    return loops.length < HOLDS[hold].length
      ? `needs a mode with gains for ${HOLDS[hold].join(' and ')}`
      : this.objection(loops, now);
  }

  isHolding(hold: HoldName): boolean {
    return HOLDS[hold].every((dof) => this.controller.loop(dof));
  }

  setMode(name: string | null, now: number): void {
    const mode = this.modes.find((candidate) => candidate.name === name);
    if (name !== null && !mode) throw new UserError(`This vehicle has no mode named "${name}".`);
    const objection = mode && this.objection(mode.loops, now);
    if (objection) throw new UserError(`Mode "${name}" ${objection}.`);
    this.modeName = name;
    this.holds.clear();
    this.borrowed = undefined;
    this.sync(now);
  }

  setHold(hold: HoldName, on: boolean, now: number): void {
    if (on === this.isHolding(hold)) return;
    if (on) {
      const objection = this.killed
        ? `is not possible in mode "${this.modeName}"`
        : this.holdObjection(hold, now);
      if (objection) throw new UserError(`The ${hold} hold ${objection}.`);
      this.release(
        HOLD_NAMES.filter((other) => HOLDS[other].some((a) => HOLDS[hold].some((b) => sameAxis(a, b)))),
      );
      this.holds.add(hold);
    } else {
      if (this.mode?.loops.some(({ dof }) => (HOLDS[hold] as readonly Dof[]).includes(dof)))
        this.leaveModeKeepingHolds();
      this.holds.delete(hold);
    }
    this.sync(now);
  }

  /** Lends one axis to a routine, or with nothing takes it back. */
  lend(spec: LoopSpec | undefined, now: number): void {
    this.borrowed = spec;
    this.sync(now);
  }

  /** Opens a loop that has failed, and says what is left. */
  drop({ dof, reason }: Failure, now: number): string {
    const inMode = this.mode?.loops.some((loop) => loop.dof === dof);
    if (inMode || needsBottom(dof)) this.modeName = null;
    if (this.borrowed?.dof === dof) this.borrowed = undefined;
    this.release(
      HOLD_NAMES.filter((hold) =>
        HOLDS[hold].some((held) => held === dof || (needsBottom(dof) && needsBottom(held))),
      ),
    );
    if (needsBottom(dof)) {
      for (const hold of ['heading', 'depth'] as const)
        if (!this.holdObjection(hold, now)) this.holds.add(hold);
    }
    this.sync(now);
    if (needsBottom(dof)) return `Position and speed control is off: ${reason}. Holding heading and depth.`;
    return `${inMode ? 'Dropped to manual' : `${DOF_INFO[dof].label} hold is off`}: ${inMode ? `in ${DOF_INFO[dof].label.toLowerCase()}, ` : ''}${reason}.`;
  }

  /** Applies the present choice to the controller; call it again whenever the vehicle's gains change. */
  sync(now: number): void {
    if (!this.mode) this.modeName = null;
    const layers = [
      this.mode?.loops ?? [],
      [...this.holds].flatMap((hold) => this.holdLoops(hold)),
      this.borrowed ? [this.borrowed] : [],
    ];
    const specs = layers.reduce((under, over) => [
      ...under.filter((a) => !over.some((b) => sameAxis(a.dof, b.dof))),
      ...over,
    ]);
    this.controller.engage(specs, this.mode?.setpoints, now);
  }

  private holdLoops(hold: HoldName): LoopSpec[] {
    const { vehicle } = this.controller;
    return HOLDS[hold].flatMap((dof) => findLoop(vehicle, dof, vehicle.holds[hold]) ?? []);
  }

  private leaveModeKeepingHolds(): void {
    for (const hold of HOLD_NAMES) if (this.isHolding(hold)) this.holds.add(hold);
    this.modeName = null;
  }

  private release(holds: HoldName[]): void {
    for (const hold of holds) this.holds.delete(hold);
  }
}

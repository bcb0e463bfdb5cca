import type { FlightStatus } from '@shared/contract/flight';
import type { Controller, Failure } from '@shared/control/controller';
import { whyUnavailable } from '@shared/control/drive/availability';
import { DOF_INFO, type Dof } from '@shared/vehicle/axes';
import { findLoop, HOLD_NAMES, HOLDS, KILL_MODE } from '@shared/vehicle/vehicle';
import type { HoldName, LoopSpec, Mode } from '@shared/vehicle/vehicle';

const sameAxis = (a: Dof, b: Dof) => DOF_INFO[a].axis === DOF_INFO[b].axis;
const layered = (under: readonly LoopSpec[], over: readonly LoopSpec[]) => [
  ...under.filter((a) => !over.some((b) => sameAxis(a.dof, b.dof))),
  ...over,
];
const needsBottom = (dof: Dof) => ['position', 'velocity'].includes(DOF_INFO[dof].sensor);

/** Decides which loops are closed: the mode's, with the holds over them, and a test's over both. It refuses nothing. */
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
    const unfit = loops.map(({ dof }) => estimator.unfitness(dof)).find(Boolean);
    if (unfit) return `is not possible: ${unfit}`;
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

  /** Whether the mode or a hold closes this loop, whatever a test has borrowed. */
  isChosen(dof: Dof): boolean {
    return this.chosen.some((loop) => loop.dof === dof);
  }

  /** Whether a test has this axis. */
  isLent(dof: Dof): boolean {
    return this.borrowed !== undefined && sameAxis(this.borrowed.dof, dof);
  }

  setMode(name: string | null, now: number): void {
    this.modeName = name;
    this.holds.clear();
    this.borrowed = undefined;
    this.sync(now);
  }

  setHold(hold: HoldName, on: boolean, now: number): void {
    if (on === this.isHolding(hold)) return;
    if (on) {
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

  /** As far as the vehicle can. */
  holdHeadingAndDepth(now: number): void {
    for (const hold of ['heading', 'depth'] as const)
      if (!this.holdObjection(hold, now)) this.setHold(hold, true, now);
  }

  /** Lends one axis to a test, or with nothing takes it back. */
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
    const { label } = DOF_INFO[dof];
    const kept = (['heading', 'depth'] as const).filter((hold) => this.isHolding(hold));
    const left = kept.length > 0 ? `Holding ${kept.join(' and ')}. ` : '';
    if (needsBottom(dof))
      return `Position and speed control is off: ${reason}. ${left}Keep the vehicle in place by hand.`;
    const what = inMode ? `Dropped to manual: in ${label.toLowerCase()},` : `${label} hold is off:`;
    return `${what} ${reason}. Steer by hand.`;
  }

  /** Applies the present choice to the controller; call it again whenever the vehicle's gains change. */
  sync(now: number): void {
    if (!this.mode) this.modeName = null;
    this.controller.engage(
      layered(this.chosen, this.borrowed ? [this.borrowed] : []),
      this.mode?.setpoints,
      now,
    );
  }

  private get chosen(): LoopSpec[] {
    return layered(
      this.mode?.loops ?? [],
      [...this.holds].flatMap((hold) => this.holdLoops(hold)),
    );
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

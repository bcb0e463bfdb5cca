import type { Command } from 'commander';
import { allocate } from '@shared/control/drive/allocation';
import { DOFS, type Dof } from '@shared/vehicle/axes';
import { Mixer } from '@shared/control/drive/mixer';
import { commandFor } from '@shared/vehicle/thrust-curve';
import { dot, round } from '@shared/maths/scalar';
import { dofNamed } from '@shared/vehicle/modes';
import { suggestion } from '@shared/vehicle/report';
import { argument, vehicleFrom, type CommonOptions } from './options';
import { print, table } from './output';

function parseDemand(text: string): Map<Dof, number> {
  const demand = new Map<Dof, number>();
  for (const part of text.split(',')) {
    const [, name = '', amount = ''] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(part) ?? [];
    const dof = dofNamed(name);
    if (!name) throw new Error(`"${part}" should be AXIS=NUMBER, with a decimal point and not a comma.`);
    if (!DOFS.includes(dof))
      throw new Error(`"${name}" is not one of ${DOFS.join(', ')}.${suggestion(name, DOFS)}`);
    if (!(Math.abs(Number(amount)) <= 1e9))
      throw new Error(`"${amount}" is not a finite number within ±1e9.`);
    if (demand.has(dof)) throw new Error(`${dof} is given twice.`);
    demand.set(dof, Number(amount));
  }
  return demand;
}

export function addVehicleCommands(program: Command): void {
  const json = () => program.opts<CommonOptions>().json;
  program
    .command('check')
    .description('load one vehicle and report it, or what is wrong')
    .argument('<file...>', 'its YAML and URDF files')
    .action(async (files: string[]) => {
      const vehicle = await vehicleFrom(files);
      const { name, driver, warnings } = vehicle;
      const thrusters = vehicle.thrusters.map(({ id, contribution, min, max }) => ({
        id,
        contribution: contribution.map((value) => round(value, 9)),
        min,
        max,
      }));
      const modes = vehicle.modes.map((mode) => ({
        name: mode.name,
        dofs: mode.loops.map(({ dof }) => dof),
      }));
      print(json(), { name, driver, thrusters, modes, warnings }, () =>
        [
          `${name}: ${driver} driver, control at ${vehicle.controllerFrequency} Hz`,
          table([
            ['thruster', 'roll', 'pitch', 'yaw', 'surge', 'sway', 'heave', 'min N', 'max N'],
            ...thrusters.map(({ id, contribution, min, max }) => [
              id,
              ...[...contribution, min, max].map((value) => round(value, 3)),
            ]),
          ]),
          table([
            ['mode', 'controls'],
            ...modes.map((mode) => [mode.name, mode.dofs.join(', ') || 'nothing']),
          ]),
          ...warnings.map((warning) => `warning: ${warning}`),
        ].join('\n\n'),
      );
    });

  program
    .command('allocate')
    .description('thruster forces and commands for a demand, with the vehicle level and facing north')
    .argument('<file...>', 'its YAML and URDF files')
    .requiredOption(
      '--demand <axis=value,...>',
      'N and N·m, such as surge=10,yaw=2; axes not named are free',
      argument(parseDemand),
    )
    .action(async (files: string[], { demand }: { demand: Map<Dof, number> }) => {
      const { thrusters } = await vehicleFrom(files);
      const mixer = new Mixer(thrusters);
      const rows = [...demand.keys()].map((dof) => mixer.row(dof, [0, 0, 0]));
      const forces = allocate(rows, [...demand.values()], mixer.limits).map((force) => round(force, 6));
      const commands = thrusters.map(({ curve }, i) => round(commandFor(curve, forces[i]!), 6));
      const byId = (values: number[]) => Object.fromEntries(thrusters.map(({ id }, i) => [id, values[i]]));
      const achieved = Object.fromEntries(
        [...demand.keys()].map((dof, i) => [dof, round(dot(rows[i]!, forces), 4)]),
      );
      print(json(), { forces: byId(forces), commands: byId(commands), achieved }, () =>
        [
          table([
            ['thruster', 'force N', 'command'],
            ...thrusters.map(({ id }, i) => [id, round(forces[i]!, 3), round(commands[i]!, 4)]),
          ]),
          table([
            ['axis', 'asked', 'achieved'],
            ...[...demand].map(([dof, asked]) => [dof, asked, achieved[dof]]),
          ]),
        ].join('\n\n'),
      );
    });
}

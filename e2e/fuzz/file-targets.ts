import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../src-shared/errors';
import { decodeText } from '../../src-shared/text';
import { editVehicle } from '../../src-shared/vehicle/edit';
import { loadVehicle } from '../../src-shared/vehicle/load';
import { describeDive } from '../../src-main/dives/annotations';
import { csvPieces } from '../../src-main/dives/csv';
import { DiveReader } from '../../src-main/dives/reader';
import { reportPieces } from '../../src-main/dives/report';
import { statusOf } from '../../src-main/flight/status';
import { Lockstep } from '../../src-main/simulator/lockstep';
import { writeDive } from '../support/dives';
import { builtIn, filesAt } from '../support/vehicles';
import { tap } from '../support/wire';
import { mutate, unlessRefused } from './mutate';

const YAML_WORDS = [
  '[',
  ']',
  '{',
  '}',
  ': ',
  '- ',
  '? ',
  '\n',
  '  ',
  '#',
  '"',
  '&a ',
  '*a ',
  '<<: ',
  '!!set ',
  '!!binary ',
  '__proto__',
  'constructor',
  '---\n',
  '|\n',
  '1,',
];
const XML_WORDS = [
  '<a>',
  '</joint>',
  '<link name="nose"/>',
  '<!--',
  '<![CDATA[',
  '&amp;',
  '<!DOCTYPE a [<!ENTITY b "c">]>',
  '${',
  '"',
  ' ',
];

/** A file is refused by name, or it gives a vehicle that can be edited, and flown without a number going wrong. */
function vehicle() {
  const samples = [
    ['assets/vehicles/pro4.yaml'],
    ['assets/vehicles/defender.yaml'],
    ['e2e/fixtures/torpedo.yaml', 'e2e/fixtures/torpedo.urdf'],
  ].map((paths) => filesAt(...paths));
  const real = { pro4: builtIn('pro4'), m5: builtIn('defender') };
  return async (random) => {
    const sample = random.pick(samples);
    const victim = random.pick(sample);
    const words = victim.name.endsWith('.urdf') ? XML_WORDS : YAML_WORDS;
    const text = decodeText(
      mutate(Buffer.from(victim.text), random, words, random.pick([undefined, ['number']])),
    );
    const files = sample.map((file) => (file === victim ? { ...file, text } : file));
    const loaded = await unlessRefused(UserError, () => loadVehicle(files));
    if (!loaded) return false;
    assert.equal(loadVehicle(editVehicle(files, [{ path: ['leadline', 'name'], value: 'New' }])).name, 'New');

    const dive = new Lockstep(loaded, { depth: 3, actual: real[loaded.driver] }).run(0.5);
    const wire = tap(dive);
    await unlessRefused(UserError, () => {
      dive.command({ type: 'arm' }).sticks({ surge: 1, yaw: -1, heave: 1 }).run(0.1).sticks({});
      dive.command({
        type: 'setMode',
        mode: random.pick(statusOf(dive.flight, dive.now).modes)?.name ?? null,
      });
    });
    dive.run(0.3).command({ type: 'disarm' }).run(0.2);
    assert(wire.commands.every(({ thrust }) => thrust.every((value) => Math.abs(value) <= 100)));
    assert(wire.last?.stopped !== false);
    return true;
  };
}

/** A log is refused by name, or what is left of it can be replayed and exported. */
function log(folder) {
  const samples = [true, false].map((finish) =>
    readFileSync(writeDive(join(folder, `${finish}.mcap`), 1.2, { finish })),
  );
  const path = join(folder, 'damaged.mcap');
  return async (random) => {
    const sample = random.pick(samples);
    // The chunk that a crash cut short has no check, so damage there goes straight to the decoders.
    const end = random.chance(0.5) ? sample.length : Math.floor(random.uniform(0, sample.length));
    const from = random.chance(0.5) ? 0 : Math.max(0, end - 1500);
    writeFileSync(
      path,
      Buffer.concat([
        sample.subarray(0, from),
        mutate(sample.subarray(from, end), random, ['\x05', '\x06', '{', '"']),
      ]),
    );
    const reader = await unlessRefused(UserError, () => new DiveReader(path));
    if (!reader) return false;
    try {
      const dive = await describeDive(reader, path, 'damaged');
      reader.window(0, 60);
      assert([...csvPieces(reader, dive, 'metric')].length > 0);
      for await (const [piece] of reportPieces(dive, folder, 'imperial')) assert(piece.length > 0);
      assert(dive.duration < 1.3, `The dive has become ${dive.duration} s long.`);
      return dive.duration > 0;
    } finally {
      reader.close();
    }
  };
}

export const FILE_TARGETS = { vehicle, log };

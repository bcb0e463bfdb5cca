import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { PACKED_JOB } from '../../e2e/support/jobs';
import { cleanUp, scratchFolder } from '../../e2e/support/processes';
import { seenBy } from '../../e2e/support/records';
import { openStation } from '../../e2e/support/station';
import { VehicleLibrary } from '../vehicles/vehicle-library';

// Leadline itself wrote this folder. It is never written again: a new format gets a folder of its own.
const FORMAT_1 = 'e2e/fixtures/format-1';
const jsonAt = (...path) => JSON.parse(readFileSync(join(FORMAT_1, ...path), 'utf8'));
/** Of the section `dvl`, only a Rowe's part is still a section. */
const asRead = ({ dvl, ...settings }) => ({
  ...settings,
  version: 2,
  rowe: { on: dvl.kind === 'rowe', mounting: dvl.mounting },
});
const yawGain = ({ state }) => state.vehicle.vehicle.modes[0].loops[0].gains.p;

afterEach(cleanUp);

it('opens a data folder of format 1 whole', async () => {
  const dataDir = scratchFolder();
  cpSync(FORMAT_1, dataDir, { recursive: true });
  const window = await openStation({}, { dataDir });
  expect([window.alarms, yawGain(window)]).toEqual(['', 6]);
  expect(window.state.settings).toMatchObject(asRead(jsonAt('settings.json')));
  await window.ask({ type: 'revertVehicle', savedAt: window.state.vehicle.savedSets.at(-1) });
  expect(yawGain(window)).toBe(14);

  const [backup] = readdirSync(join(FORMAT_1, 'backups'));
  expect(await window.ask({ type: 'listBackups' })).toMatchObject([jsonAt('backups', backup)]);
  expect(await new VehicleLibrary(join(dataDir, 'vehicles')).learned('pro4', 'vehicle')).toMatchObject(
    jsonAt('vehicles', 'pro4', 'learned.json').vehicle,
  );
  expect(await window.ask({ type: 'openDive', dive: 'dive' })).toMatchObject({
    title: 'Quay wall',
    markers: [{ time: 1, note: 'Renamed' }],
    damage: [],
    duration: 1.49,
  });
});

it('imports a packed job of format 1, whose log is of format 2', async () => {
  const window = await openStation({ connection: { kind: 'none' } });
  const bytes = readFileSync(PACKED_JOB);
  await window.ask({ type: 'uploadJob', size: bytes.length, offset: 0, bytes });
  const { job } = await window.ask({ type: 'importJob' });
  const { parts, findings, readings } = await seenBy(window, job);
  expect({ parts, findings, readings }).toMatchObject({
    parts: [
      { name: 'Pile 1A', nominalMm: 12, worst: { name: 'Major' } },
      { name: 'Pile 2', ticked: true },
    ],
    findings: [
      {
        number: '1',
        partName: 'Pile 1A',
        typeName: 'Crack',
        note: 'Å crack',
        pictures: [{ shapes: [{ kind: 'arrow' }] }],
      },
      { number: '2', omitted: true },
    ],
    readings: [{ value: 9, loss: 0.25, typed: true }],
  });
  const dive = await window.ask({ type: 'openDive', dive: findings[0].dive });
  expect([dive.damage, dive.utcOffset, window.state.media.length]).toEqual([[], 60, 2]);
  expect(
    (await window.ask({ type: 'readDive', dive: dive.id, from: 0, to: 9 })).bytes.length,
  ).toBeGreaterThan(50 * 8 * dive.channels.length);
});

it('imports a set-up file of format 1', async () => {
  const window = await openStation({ connection: { kind: 'none' } });
  const [name] = readdirSync(join(FORMAT_1, 'exports'));
  await window.ask({ type: 'importSetup', bytes: readFileSync(join(FORMAT_1, 'exports', name)) });
  expect(window.state.settings).toMatchObject(asRead(jsonAt('exports', name).settings));
  expect(yawGain(window)).toBe(6);
});

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { percentile, TURN } from '../../src-shared/maths/scalar';
import { serve } from '../../src-main/server/server';
import { createSharedPose, readPose } from '../../src-main/simulator/world/pose';
import { SimulatedDevice } from '../../src-main/simulator/simulated-device';
import { Cockpit, launchBrowser } from '../support/console';
import {
  cleanUp,
  defer,
  gstreamerCamera,
  scratchFolder,
  sleep,
  SLICED_ENCODER,
  start,
  until,
} from '../support/processes';
import { drawPlant, MEASURES, seaTrial, TRIAL_DEPTH, withPlant } from '../support/sea';
import { onPort, openStation } from '../support/station';
import { builtIn } from '../support/vehicles';

const RUNS = 10;

/** A drawn PRO4 on the Windows link, behind a pseudo-terminal. */
async function vehicleOnTerminal(pro4, seed) {
  const pose = createSharedPose();
  const vehicle = withPlant(pro4, drawPlant(pro4, seed));
  const device = SimulatedDevice.vehicle({ vehicle, pose, start: { seed, depth: TRIAL_DEPTH } });
  defer(() => device.stop());
  device.setFaults(['windowsLink']);
  const terminal = join(scratchFolder(), 'vehicle');
  const { host } = new URL((await device.addresses).port);
  start('socat', [`pty,raw,echo=0,link=${terminal}`, `tcp:${host},nodelay`]);
  await until(() => existsSync(terminal));
  return { terminal, truth: () => readPose(pose) };
}

async function trial(seed) {
  const pro4 = builtIn('pro4');
  const { terminal, truth } = await vehicleOnTerminal(pro4, seed);
  const camera = await gstreamerCamera(SLICED_ENCODER);
  const pilot = await openStation(onPort(terminal, { video: { source: 'rtsp', url: camera.url } }));
  const host = await serve(pilot.station, { host: '127.0.0.1', port: 0 });
  defer(host.close);
  const watcher = new Cockpit(
    await (await launchBrowser()).newPage({ viewport: { width: 1280, height: 800 } }),
  );
  await watcher.page.goto(host.url);
  await watcher.pictureIsLive();
  await pilot.arm();

  const script = seaTrial(pro4, seed);
  let step = script.next();
  while (!step.done) {
    const { sticks = pilot.sticks, command, seconds } = step.value;
    pilot.sticks = sticks;
    if (command) await pilot.ask(command);
    const samples = [];
    for (const end = performance.now() + 1000 * seconds; performance.now() < end; await sleep(20)) {
      const { position, attitude } = truth();
      const target = pilot.read('yaw.setpoint');
      samples.push({
        heading: attitude[2],
        depth: position[2],
        target: target + TURN * Math.round((attitude[2] - target) / TURN),
        depthTarget: pilot.read('z.setpoint'),
      });
    }
    pilot.frames.length = 0;
    step = script.next(samples);
  }
  await watcher.pictureIsLive();
  return step.value;
}

/** The sea trial in real time, with a browser showing GStreamer's video on the same computer. */
export async function seaLive(report) {
  const scores = [];
  for (let seed = 0; seed < RUNS; seed++) {
    scores.push(await trial(seed).finally(cleanUp));
    console.error(
      Object.keys(MEASURES)
        .map((key) => `${key} ${scores.at(-1)[key].toFixed(2)}`)
        .join(', '),
    );
  }
  for (const [key, [name, unit, , most]] of Object.entries(MEASURES)) {
    const column = scores.map((score) => score[key]);
    report(`${name}, median`, percentile(column, 0.5), unit);
    report('  worst', Math.max(...column), unit, { most });
  }
}

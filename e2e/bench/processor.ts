import { readdirSync, readFileSync } from 'node:fs';
import { descendantsOf } from '../support/processes';

/** The ids of the station with its ffmpeg, and of all that shows the window. */
export async function processesOf(cockpit) {
  const { pid } = cockpit.main ?? cockpit.server.child;
  const children = descendantsOf(pid);
  const isChromium = ({ command }) => command.includes('--type=');
  const session = (cockpit.session ??= await cockpit.browser?.newBrowserCDPSession());
  return {
    station: [pid, ...children.filter((child) => !isChromium(child)).map((child) => child.pid)],
    window: session
      ? (await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id)
      : children.filter(isChromium).map((child) => child.pid),
  };
}

/** The nanoseconds for which each thread has run. */
function threadTimes(groups) {
  const times = new Map();
  for (const [group, pids] of Object.entries(groups))
    for (const pid of pids) {
      try {
        for (const thread of readdirSync(`/proc/${pid}/task`)) {
          const read = (file) => readFileSync(`/proc/${pid}/task/${thread}/${file}`, 'utf8').trim();
          times.set(`${group} ${pid} ${thread} ${read('comm')}`, parseInt(read('schedstat')));
        }
      } catch {
        // It has just ended.
      }
    }
  return times;
}

/** Returns a function that gives the use since now, in per cent of one core. With LEADLINE_THREADS set, it lists the threads. */
export async function watchProcessor(cockpit) {
  const groups = await processesOf(cockpit);
  const before = threadTimes(groups);
  const from = performance.now();
  return () => {
    const shares = [...threadTimes(groups)].map(([name, time]) => [
      name,
      (time - (before.get(name) ?? 0)) / 1e4 / (performance.now() - from),
    ]);
    for (const [name, share] of process.env.LEADLINE_THREADS ? shares : [])
      if (share > 0.25) console.error(`${share.toFixed(1)} % ${name}`);
    const total = (group) =>
      shares.reduce((sum, [name, share]) => sum + (name.startsWith(group) ? share : 0), 0);
    return { station: total('station'), window: total('window') };
  };
}

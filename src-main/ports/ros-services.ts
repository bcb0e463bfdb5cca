import type { Ros } from 'roslib';
import * as z from 'zod';
import type { Listeners } from './port';

const subscribersReply = z.object({ subscribers: z.array(z.string()) });

/** Calls a service, and resolves with rosbridge's reply, which may be a refusal, or with nothing when none comes. */
export function serviceCaller(ros: Ros) {
  let calls = 0;
  return (service: string, args: object, timeoutMs: number) =>
    new Promise<{ values?: unknown } | undefined>((resolve) => {
      const id = `leadline:${++calls}`;
      const timer = setTimeout(() => (ros.off(id), resolve(undefined)), timeoutMs).unref();
      ros.once(id, (reply) => (clearTimeout(timer), resolve(reply as { values?: unknown })));
      ros.callOnConnection({ op: 'call_service', id, service, args });
    });
}

/** Asks rosapi. Publishing to a topic that nothing hears raises no error, so a wrong namespace is otherwise silent. */
export async function findListeners(
  call: ReturnType<typeof serviceCaller>,
  topics: readonly string[],
  timeoutMs: number,
): Promise<Listeners> {
  const counts = await Promise.all(
    topics.map(async (topic) => {
      const reply = await call('/rosapi/subscribers', { topic }, timeoutMs);
      return subscribersReply.safeParse(reply?.values).data?.subscribers.length;
    }),
  );
  const [first, ...others] = topics.filter((_, i) => counts[i] === 0);
  if (first) {
    const more = others.length > 0 ? ` or ${others.length} more of the thrusters' topics` : '';
    return {
      state: 'missing',
      advice: `nothing listens to ${first}${more}. Check the ROS namespace in Setup, and that the thruster driver is running.`,
    };
  }
  if (!counts.includes(undefined)) return { state: 'all' };
  return {
    state: 'unchecked',
    advice:
      'Leadline cannot check that the thrusters are listening: rosapi does not answer. Start rosapi beside rosbridge.',
  };
}

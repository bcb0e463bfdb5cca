import { parentPort, workerData } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import { monotonic } from '../system/clock';
import { Flight } from '../flight/flight';
import type { FlightWorkerData, FromWorker, Question, ToWorker } from './flight-messages';
import { REPLIES_TO_CONFIRM } from './stop-witness';

// The clock around the flight step. Anything unexpected is left to crash it: the main thread then stops the vehicle.

const REPORT_INTERVAL = { awake: 0.04, dozing: 0.09 };
const LEARNED_INTERVAL = 30;
const LONGEST_SLEEP_MS = { awake: 20, dozing: 50 };

const { config, pulse } = workerData as FlightWorkerData;
const post = (message: FromWorker) => parentPort!.postMessage(message);
const flight = new Flight(config);

let timer: NodeJS.Timeout | undefined;
let confirmedAtReply = REPLIES_TO_CONFIRM;
let rows: Float64Array[] = [];
let reported = { at: 0, status: '', armed: false, learnedAt: 0 };

/** `plannedAt` is when the timer was meant to fire, if it was the timer that woke us. */
function step(plannedAt = NaN): void {
  const now = monotonic();
  const before = flight.exchanges;
  const bytes = flight.step(now);
  if (bytes) post({ type: 'bytes', bytes, at: now });
  if (flight.exchanges !== before) rows.push(flight.sample(now, now - plannedAt));
  Atomics.add(pulse, 0, 1);
  const state = flight.isDozing(now) ? 'dozing' : 'awake';
  if (now - reported.at >= REPORT_INTERVAL[state]) report(now);
  watchForStop(now);

  const finishedAt = monotonic();
  const sleepMs = Math.max(
    1,
    Math.min(LONGEST_SLEEP_MS[state], Math.ceil(1000 * (flight.dueAt - finishedAt))),
  );
  clearTimeout(timer);
  timer = setTimeout(step, sleepMs, finishedAt + sleepMs / 1000);
}

function watchForStop(now: number): void {
  const { answered } = flight.driver.meter;
  if (flight.armed) confirmedAtReply = answered + REPLIES_TO_CONFIRM;
  if (answered < confirmedAtReply) return;
  // Said again now and then, since the main thread's own proof may fail.
  confirmedAtReply = answered + 100;
  report(now);
  post({ type: 'stopAnswered' });
}

function report(now: number): void {
  if (rows.length > 0) {
    const batch = new Float64Array(rows.length * rows[0]!.length);
    rows.forEach((row, i) => batch.set(row, i * row.length));
    post({ type: 'telemetry', rows: batch });
    rows = [];
  }
  const status = flight.status(now);
  const text = JSON.stringify(status);
  if (text !== reported.status) post({ type: 'status', status });
  for (const result of flight.takeResults()) post({ type: 'result', result });

  const keepsLearning = reported.armed && (!status.armed || now - reported.learnedAt > LEARNED_INTERVAL);
  if (keepsLearning) post({ type: 'learned', learned: flight.learned() });
  reported = {
    at: now,
    status: text,
    armed: status.armed,
    learnedAt: keepsLearning || !status.armed ? now : reported.learnedAt,
  };
}

function answer(question: Question & { id: number }, now: number): void {
  const { id } = question;
  try {
    if (question.type === 'transact')
      return flight.transact(
        question.request,
        question.whileArmed,
        (reply) => post({ type: 'answer', id, reply }),
        now,
      );
    if (question.type === 'command') flight.command(question.command, now);
    else if (question.type === 'reconnect') flight.reconnect(now);
    else flight.retune(question.vehicle, now);
    report(now);
    post({ type: 'answer', id });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    post({ type: 'answer', id, refusal: error.message });
  }
}

parentPort!.on('message', (message: ToWorker) => {
  const now = monotonic();
  if (message.type === 'bytes') flight.receive(message.bytes, now);
  else if (message.type === 'input') flight.input(message.input, now);
  else if (message.type === 'reading') flight.navigate(message.source, message.reading, now);
  else if (message.type === 'instrument')
    for (const heard of message.heard) flight.hearInstrument(message.id, heard, now);
  else if (message.type === 'configure') flight.configure(message.settings, now);
  else answer(message, now);
  step();
});
// The first step waits for the first message, so that nothing is sent before the state of the port is known.
timer = setTimeout(step, LONGEST_SLEEP_MS.awake);

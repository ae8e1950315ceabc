import { app, utilityProcess, type Details } from 'electron';
import type { Launch } from '../solver/service/worker-process.ts';
import { unpackedPath } from './unpacked.ts';

/** How long to wait, after an exit, for the event that tells its cause. */
const CAUSE_MS = 100;

let launched = 0;

export const launchUtility: Launch = (role, words, { message, exit }) => {
  const serviceName = `Slipfield ${role} ${++launched}`;
  const child = utilityProcess.fork(unpackedPath('dist', 'node', 'worker.js'), words, { serviceName });
  let cause: string | undefined;
  const noteCause = (_event: unknown, details: Details): void => {
    if (details.name === serviceName) cause ??= details.reason;
  };
  app.on('child-process-gone', noteCause);
  child.on('message', message);
  // With no listener, this event would throw in the main process. An exit always follows it.
  child.on('error', (_type, location) => (cause = `fatal error in V8: ${location}`));
  child.once('exit', (code) =>
    setTimeout(() => {
      app.off('child-process-gone', noteCause);
      exit(cause ?? `exit status ${code}`);
    }, CAUSE_MS),
  );

  // The process's own `kill` only asks, and a busy solver does not listen.
  function kill(): void {
    if (child.pid === undefined) return void child.once('spawn', kill);
    try {
      process.kill(child.pid, 'SIGKILL');
    } catch {
      // It has just ended by itself.
    }
  }
  return { send: (call) => child.postMessage(call), kill };
};

import { fork } from 'node:child_process';
import { packagePath } from '../package-root.ts';
import type { Answer } from './protocol.ts';
import type { Launch } from './worker-process.ts';

/** Workers as plain Node processes. */
export const launchNode: Launch = (_role, words, { message, exit }) => {
  const child = fork(packagePath('dist/node/worker.js'), words, {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  child.on('message', (answer) => message(answer as Answer));
  child.on('error', (error) => exit(error.message));
  child.on('exit', (code, signal) => exit(signal ? `signal ${signal}` : `exit status ${code}`));
  return {
    // A message to a process that has just died is lost, and its exit then says so.
    send: (call) => void child.send(call, () => {}),
    kill: () => void child.kill('SIGKILL'),
  };
};

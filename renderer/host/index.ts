import type { Bridge } from './bridge.ts';
import { browserHost } from './browser-host.ts';
import { electronHost } from './electron-host.ts';
import { ServiceError, type Host } from './host.ts';

export { isCancelled, ServiceError, type Host } from './host.ts';

const { slipfield: bridge } = window as { slipfield?: Bridge };

/** Ready at once: requests wait for the connection. */
export const host: Host = bridge ? electronHost(bridge) : browserHost();

/** Whether a failure is only the end of a solution, or of a request that has been replaced, and so needs no message. */
export const isPassing = (error: unknown): boolean =>
  error instanceof ServiceError && /^(cancelled|no-result|crashed|disconnected)$/.test(error.kind);

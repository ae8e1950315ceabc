import type { Bridge } from './bridge.ts';
import { browserHost } from './browser-host.ts';
import { electronHost } from './electron-host.ts';
import type { Host } from './host.ts';

export { isCancelled, ServiceError, type Host } from './host.ts';

const { slipfield: bridge } = window as { slipfield?: Bridge };

/** Ready at once: requests wait for the connection. */
export const host: Host = bridge ? electronHost(bridge) : browserHost();

import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port is allowed, since an ssh tunnel may listen on another than the server's. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export type Admission = { route: string[]; query: URLSearchParams } | { refusal: string };

/**
 * Lets in the user's own page and nothing else. The Host check stops a site that points its name at loopback, and the
 * Origin check stops any other page. The token is the first part of the path and not a cookie, because a browser sends
 * its cookies to every port of a host.
 */
export function admit(request: IncomingMessage, token: string): Admission {
  const { host = '', origin, upgrade } = request.headers;
  if (!LOOPBACK_HOST.test(host)) return { refusal: 'Slipfield answers only at 127.0.0.1 or localhost.' };
  // A browser leaves the Origin out of a plain GET only.
  const onlyReads = request.method === 'GET' && !upgrade;
  if (origin === undefined ? !onlyReads : origin !== `http://${host.toLowerCase()}`) {
    return { refusal: 'Slipfield answers only its own page.' };
  }
  const [path, query] = (request.url ?? '').split('?', 2);
  const [, given = '', ...route] = path.split('/');
  if (!timingSafeEqual(digest(given), digest(token))) {
    return { refusal: 'Open the whole address that `slipfield serve` printed. It changes with each start.' };
  }
  return { route, query: new URLSearchParams(query) };
}

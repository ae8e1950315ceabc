import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { packagePath } from '../package-root.ts';

/** The one outside address is that of the map tiles, which are fetched only if the user turns them on. */
export const TILE_ORIGIN = 'https://tile.openstreetmap.org';

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self'",
  `img-src 'self' data: blob: ${TILE_ORIGIN}`,
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Sent with everything. The browser host's token is in the page's path, which must not leave in a referrer. */
export const securityHeaders: Readonly<Record<string, string>> = {
  'Content-Security-Policy': CONTENT_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'strict-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

const contentTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.map': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** A file of the built page, by its name. The page is one flat folder, so a name with any separator is none of them. */
export async function pageFile(name: string): Promise<{ bytes: Buffer<ArrayBuffer>; type: string } | undefined> {
  const file = name || 'index.html';
  const type = contentTypes[extname(file)];
  if (!type || !/^\w[\w.-]*$/.test(file)) return undefined;
  return readFile(packagePath('dist', 'renderer', file)).then(
    (bytes) => ({ bytes, type }),
    () => undefined,
  );
}

import { session } from 'electron';
import manifest from '../package.json' with { type: 'json' };
import { TILE_ORIGIN } from '../solver/service/page.ts';

/**
 * OpenStreetMap wants to know who asks for tiles: a web site by its Referer, and an app by a User-Agent of its own.
 * Electron's would pass for a browser's, and a page on our scheme sends no Referer.
 */
export function nameAppToTileServer(): void {
  const agent = `${manifest.productName}/${manifest.version} (desktop app for earthquake deformation)`;
  session.defaultSession.webRequest.onBeforeSendHeaders({ urls: [`${TILE_ORIGIN}/*`] }, ({ requestHeaders }, send) =>
    send({ requestHeaders: { ...requestHeaders, 'User-Agent': agent } }),
  );
}

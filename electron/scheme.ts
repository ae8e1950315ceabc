/** The page comes from a scheme of our own, which has an origin and a content policy as `file:` does not. */
import { protocol, session } from 'electron';
import { pageFile, securityHeaders } from '../solver/service/page.ts';

const SCHEME = 'slipfield';
export const PAGE_URL = `${SCHEME}://app/`;

/** Must be called before Electron is ready. */
export function declareScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = url.startsWith(PAGE_URL) ? await pageFile(new URL(url).pathname.slice(1)) : undefined;
    if (!file) return new Response('Not found.', { status: 404 });
    return new Response(file.bytes, { headers: { ...securityHeaders, 'Content-Type': file.type } });
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
}

import type { BrowserRoutes } from '../../solver/service/browser-routes.ts';
import type { Failure } from '../../solver/service/protocol.ts';
import { ServiceError } from './host.ts';

export const unreachable = (): ServiceError =>
  new ServiceError({ kind: 'disconnected', message: 'Slipfield cannot be reached. Check that it still runs.' });

export async function post<Name extends keyof BrowserRoutes>(
  name: Name,
  params: Parameters<BrowserRoutes[Name]>[0],
): Promise<ReturnType<BrowserRoutes[Name]>> {
  const response = await fetch(`files/${name}`, { method: 'POST', body: JSON.stringify(params) }).catch(
    () => undefined,
  );
  // A host that has been started again has another token, and refuses in plain text.
  const body: unknown = await response?.json().catch(() => undefined);
  if (body === undefined) throw unreachable();
  if (!response?.ok) throw new ServiceError(body as Failure);
  return body as ReturnType<BrowserRoutes[Name]>;
}

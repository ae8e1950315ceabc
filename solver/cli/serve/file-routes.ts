/** The browser host's stand-in for native Open and Save dialogs. */
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { refused } from '../../failure.ts';
import { allowReading, allowWriting, type Access } from '../../service/access.ts';
import type { BrowserRoutes } from '../../service/browser-routes.ts';
import { withoutSidecars } from '../../service/sidecars.ts';
import type { Downloads } from './downloads.ts';
import { listFolder, requireFileName, requireWithin } from './folders.ts';
import type { Uploads } from './uploads.ts';

export interface OpenedPaths {
  /** Named on the command line, as real paths. */
  folders: string[];
  files: string[];
  /** Slipfield's own folder, for studies and the files that the page sends. */
  home: string;
}

type Name = keyof BrowserRoutes;
type RouteParams<Key extends Name> = Parameters<BrowserRoutes[Key]>[0];
type Routes = { [Key in Name]: (params: RouteParams<Key>) => Promise<ReturnType<BrowserRoutes[Key]>> };

const text = z.string().min(1);
const schemas: { [Key in Name]: z.ZodType<RouteParams<Key>> } = {
  places: z.object({}),
  opening: z.object({}),
  list: z.object({ path: text }),
  choose: z.object({ paths: z.array(text) }),
  uploaded: z.object({ batch: text }),
  studyPath: z.object({ folder: text, name: text }),
  download: z.object({ name: text }),
  downloadName: z.object({ id: text }),
};

export function fileRoutes(
  places: OpenedPaths,
  access: Access,
  uploads: Uploads,
  downloads: Downloads,
): (name: string, params: unknown) => Promise<unknown> {
  const roots = [...places.folders, places.home];
  const unopened = withoutSidecars(allowReading(access, places.files));

  const routes: Routes = {
    places: async () => ({ folders: places.folders, studies: places.home }),
    opening: async () => unopened.splice(0),
    list: ({ path }) => listFolder(roots, path),
    async choose({ paths }) {
      const real = await Promise.all(paths.map((path) => requireWithin(roots, path)));
      for (const path of real) if (!(await stat(path)).isFile()) throw refused(`${path} is not a file.`);
      return withoutSidecars(allowReading(access, real));
    },
    uploaded: async ({ batch }) => withoutSidecars(allowReading(access, await uploads.finish(batch))),
    async studyPath({ folder, name }) {
      const stem = requireFileName(name.trim().replace(/(\.slipfield)?\.json$/i, ''));
      const path = join(await requireWithin(roots, folder), `${stem}.slipfield.json`);
      return { path: allowWriting(access, path), exists: existsSync(path) };
    },
    async download({ name }) {
      const { id, path } = await downloads.create(name);
      return { id, path: allowWriting(access, path) };
    },
    downloadName: ({ id }) => downloads.name(id),
  };

  return (name, params) => {
    if (!Object.hasOwn(routes, name)) throw refused(`There is no route "${name}".`);
    const parsed = schemas[name as Name].safeParse(params);
    if (!parsed.success) throw refused(z.prettifyError(parsed.error));
    return routes[name as Name](parsed.data as never);
  };
}

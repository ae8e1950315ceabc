import { extname } from 'node:path';

/** Files that only ever accompany another, by the extensions of that other. */
const companions: [sidecar: RegExp, main: readonly string[]][] = [
  [/\.(dbf|shx|cpg|qix|sbn|sbx|qpj|shp\.xml)$/i, ['.shp']],
  [/\.prj$/i, []],
  [/(_[^_/\\]*)?@@$/, ['.vo']],
];

/** Of files chosen together, those to import. A sidecar on its own stays, so that the user hears what it is. */
export function withoutSidecars(paths: readonly string[]): string[] {
  const stem = (path: string): string => path.slice(0, path.length - extname(path).length).toLowerCase();
  return paths.filter((path) => {
    const found = companions.find(([sidecar]) => sidecar.test(path));
    if (!found) return true;
    const [sidecar, main] = found;
    const isMain = (other: string): boolean =>
      !sidecar.test(other) && (!main.length || main.includes(extname(other).toLowerCase()));
    return !paths.some((other) => isMain(other) && path.toLowerCase().startsWith(stem(other)));
  });
}

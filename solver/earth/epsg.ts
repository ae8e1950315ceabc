import index from 'epsg-index/all.json';

/** The build keeps only these fields of the index, which is 8 MB whole. */
const entries = index as Record<string, { name: string; proj4: string | null } | undefined>;

export function lookUpEpsg(code: string): { name: string; definition: string } | undefined {
  const entry = entries[code];
  return entry?.proj4 && /\+proj=(?!geocent)/.test(entry.proj4)
    ? { name: entry.name, definition: entry.proj4 }
    : undefined;
}

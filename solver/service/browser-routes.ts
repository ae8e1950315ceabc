/** What the page may ask of the browser host over HTTP, in place of native dialogs. Each is a POST of JSON. */

export interface FolderEntry {
  name: string;
  path: string;
  kind: 'folder' | 'study' | 'file';
  bytes?: number;
}

export interface Listing {
  path: string;
  /** Absent at the top of an opened folder. */
  parent?: string;
  entries: FolderEntry[];
}

export interface BrowserRoutes {
  /** The folders that the user opened, and the one for studies if there are none. */
  places(params: object): { folders: string[]; studies: string };
  /** The files named on the command line, once. */
  opening(params: object): string[];
  list(params: { path: string }): Listing;
  choose(params: { paths: string[] }): string[];
  /** Ends a batch of files sent by PUT to `upload/BATCH/NAME`, and gives their paths. */
  uploaded(params: { batch: string }): string[];
  studyPath(params: { folder: string; name: string }): { path: string; exists: boolean };
  /** A path to write, which a GET of `download/ID` then delivers. */
  download(params: { name: string }): { id: string; path: string };
  /** The name of what will be delivered: a zip archive if several files were written. */
  downloadName(params: { id: string }): string;
}

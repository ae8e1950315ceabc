import { chooseHostFiles, chooseHostStudyPath } from './file-dialog.tsx';
import type { Host } from './host.ts';
import { listenForShortcuts } from './keys.ts';
import { post } from './routes.ts';
import { connectSocket } from './socket.ts';
import { pickLocalFiles, upload } from './upload.tsx';

export function browserHost(): Host {
  const client = connectSocket();
  let unsaved = false;

  // A failure here shows as a lost connection.
  post('opening', {}).then(
    (paths) => paths.length && client.emit('open', paths),
    () => {},
  );
  addEventListener('beforeunload', (event) => unsaved && event.preventDefault());
  listenForShortcuts((command) => client.emit('command', command));

  return {
    kind: 'browser',
    request: client.request,
    on: client.on,
    async chooseFiles(options) {
      const { folders, studies } = await post('places', {});
      if (options.kind === 'study') return chooseHostFiles(options, [...new Set([...folders, studies])]);
      return folders.length ? chooseHostFiles(options, folders) : upload(await pickLocalFiles());
    },
    takeFiles: (files) => upload([...files]),
    async chooseStudyPath(suggestedName) {
      const { folders, studies } = await post('places', {});
      return chooseHostStudyPath(suggestedName, [...new Set([...folders, studies])]);
    },
    async saveFile(suggestedName, write) {
      const { id, path } = await post('download', { name: suggestedName });
      await write(path);
      const name = await post('downloadName', { id });
      Object.assign(document.createElement('a'), { href: `download/${id}`, download: name }).click();
      return name;
    },
    setState(state) {
      document.title = `${state.unsaved ? '• ' : ''}${state.title}`;
      unsaved = state.unsaved;
    },
  };
}

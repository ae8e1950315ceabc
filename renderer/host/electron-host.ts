import type { Bridge } from './bridge.ts';
import { createClient } from './client.ts';
import type { Host } from './host.ts';
import { belongsToText } from './keys.ts';

export function electronHost(bridge: Bridge): Host {
  const client = createClient(bridge.send);
  bridge.listen((notice) => {
    if ('open' in notice) client.emit('open', notice.open);
    else if (!('command' in notice)) client.receive(notice);
    else if (belongsToText(notice.command)) document.execCommand(notice.command);
    else client.emit('command', notice.command);
  });
  return {
    kind: 'electron',
    request: client.request,
    on: client.on,
    chooseFiles: bridge.chooseFiles,
    takeFiles: (files) => bridge.takeFiles([...files]),
    chooseStudyPath: (name) => bridge.chooseSavePath(`${name.replace(/(\.slipfield)?\.json$/i, '')}.slipfield.json`),
    async saveFile(suggestedName, write) {
      const path = await bridge.chooseSavePath(suggestedName);
      if (path === undefined) return undefined;
      await write(path);
      return path.split(/[\\/]/).at(-1);
    },
    setState: bridge.setState,
  };
}

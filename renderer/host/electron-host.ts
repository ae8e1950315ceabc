import type { Bridge } from './bridge.ts';
import { createClient } from './client.ts';
import type { Command } from './commands.ts';
import type { Host } from './host.ts';
import { listenForShortcuts, routeCommand } from './keys.ts';

export function electronHost(bridge: Bridge): Host {
  const client = createClient(bridge.send);
  const run = (command: Command): void => client.emit('command', command);
  listenForShortcuts(run);
  bridge.listen((notice) => {
    if ('open' in notice) client.emit('open', notice.open);
    else if ('command' in notice) routeCommand(notice.command, run);
    else if ('saveBeforeClosing' in notice) client.emit('saveBeforeClosing', bridge.reportSaved);
    else client.receive(notice);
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

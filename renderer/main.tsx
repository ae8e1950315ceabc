import './styles/theme.css';
import './styles/controls.css';
import './styles/frame.css';
import { render } from 'preact';
import { importPaths } from './dialogs/import-dialog.tsx';
import { App } from './frame/app.tsx';
import { runCommand, saveBeforeClosing } from './frame/commands.ts';
import { host } from './host/index.ts';
import { startSync } from './state/sync.ts';

startSync();
host.on('command', runCommand);
host.on('saveBeforeClosing', (report) => void saveBeforeClosing().then(report));
host.on('open', importPaths);
render(<App />, document.body);

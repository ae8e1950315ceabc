import './styles/theme.css';
import './styles/controls.css';
import './styles/frame.css';
import { render } from 'preact';
import { App } from './frame/app.tsx';

render(<App />, document.body);

import { render, type JSX } from 'preact';

/** Shows a dialog outside the window's own tree, so that it can stand over another. Gives what takes it away. */
export function mount(dialog: JSX.Element): () => void {
  const root = document.body.appendChild(document.createElement('div'));
  render(dialog, root);
  return () => {
    render(null, root);
    root.remove();
  };
}

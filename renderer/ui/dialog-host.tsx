import { signal } from '@preact/signals';
import { Fragment, type JSX } from 'preact';

const open = signal<readonly { key: number; element: JSX.Element }[]>([]);
let count = 0;

export const dialogIsOpen = (): boolean => open.peek().length > 0;

/** Shows a dialog until it calls `close`, and gives what it passed. */
export function showDialog<T = void>(render: (close: (answer?: T) => void) => JSX.Element): Promise<T | undefined> {
  const key = ++count;
  return new Promise((resolve) => {
    const element = render((answer) => {
      open.value = open.peek().filter((dialog) => dialog.key !== key);
      resolve(answer);
    });
    open.value = [...open.peek(), { key, element }];
  });
}

export function DialogHost(): JSX.Element {
  return (
    <>
      {open.value.map(({ key, element }) => (
        <Fragment key={key}>{element}</Fragment>
      ))}
    </>
  );
}

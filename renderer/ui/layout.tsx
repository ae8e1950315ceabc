import { Fragment, type ComponentChildren, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Icon } from './icon.tsx';

/** A part of the side panel that folds away. */
export function Section(props: { title: string; folded?: boolean; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(!props.folded);
  return (
    <details
      class="section"
      aria-label={props.title}
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        <h2>{props.title}</h2>
      </summary>
      <div class="stack">{props.children}</div>
    </details>
  );
}

export type NoteKind = 'info' | 'warning' | 'error';

export function Note({ kind = 'info', children }: { kind?: NoteKind; children: ComponentChildren }): JSX.Element {
  return (
    <div class={`note ${kind}`} role={kind === 'error' ? 'alert' : undefined}>
      <Icon name={kind} size={14} />
      <div class="grow">{children}</div>
    </div>
  );
}

/** The first few are always in sight, and the rest are one click away. */
export function Warnings({ warnings, shown = 2 }: { warnings: readonly string[]; shown?: number }): JSX.Element {
  const [all, setAll] = useState(false);
  const hidden = all ? 0 : Math.max(0, warnings.length - shown);
  return (
    <>
      {warnings.slice(0, warnings.length - hidden).map((warning, index) => (
        <Note key={index} kind="warning">
          {warning}
        </Note>
      ))}
      {warnings.length > shown && (
        <button type="button" class="link" onClick={() => setAll(!all)}>
          {all ? 'Show fewer warnings' : `Show ${hidden} more ${hidden === 1 ? 'warning' : 'warnings'}`}
        </button>
      )}
    </>
  );
}

export type Fact = readonly [label: string, value: string | undefined];

/** Labels and values in two columns. A fact with no value is left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value)
        .map(([label, value], index) => (
          <Fragment key={index}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  /** Called by the button marked `submit`, unless a field holds something that was refused. */
  onSubmit?: () => void;
  buttons: ComponentChildren;
  children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, wide, onClose, onSubmit, buttons, children }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing hands the focus back to where it was.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      class={wide ? 'wide' : ''}
      aria-label={title}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const refused = event.currentTarget.querySelector<HTMLElement>('[aria-invalid="true"]');
          if (refused) refused.focus();
          else onSubmit?.();
        }}
      >
        <h2>{title}</h2>
        <div class="stack dialog-body">{children}</div>
        <footer class="row">{buttons}</footer>
      </form>
    </dialog>
  );
}

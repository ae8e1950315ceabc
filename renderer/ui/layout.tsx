import { Fragment, type ComponentChildren, type JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button, IconButton } from './controls.tsx';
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

interface ItemProps {
  name: string;
  path?: string;
  inList?: boolean;
  /** A checkbox before the name. `verb` begins its label, as in "Show". */
  toggle?: { verb: string; title?: string; checked: boolean; onChange: () => void };
  /** Shows how its file was read. */
  onReview?: () => void;
  tools?: ComponentChildren;
  onRemove: () => void;
  children?: ComponentChildren;
}

/** One of a study's sources, files or profiles. */
export function Item({ name, path, inList, toggle, onReview, tools, onRemove, children }: ItemProps): JSX.Element {
  const { verb, ...checkbox } = toggle ?? {};
  const Card = inList ? 'li' : 'div';
  return (
    <Card class="card stack" role={inList ? undefined : 'group'} aria-label={name}>
      <div class="row item-head">
        {toggle && <input type="checkbox" aria-label={`${verb} ${name}`} {...checkbox} />}
        <h3 class="grow ellipsis" title={path ?? name}>
          {name}
        </h3>
        {onReview && <IconButton icon="info" label="How the file was read" onClick={onReview} />}
        {tools}
        <IconButton icon="close" label="Remove" onClick={onRemove} />
      </div>
      {children}
    </Card>
  );
}

interface DialogProps {
  title: string;
  wide?: boolean;
  onClose: () => void;
  /** The label of the button that accepts, and what it does unless a field holds something that was refused. */
  action?: string;
  onSubmit?: () => void;
  disabled?: boolean;
  closeLabel?: string;
  /** What stands before the button that closes, and between that and the one that accepts. */
  aside?: ComponentChildren;
  between?: ComponentChildren;
  children: ComponentChildren;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog(props: DialogProps): JSX.Element {
  const { title, wide, onClose, action, onSubmit, disabled, closeLabel = 'Cancel', aside, between, children } = props;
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
        <footer class="row">
          {aside}
          <Button onClick={() => onClose()}>{closeLabel}</Button>
          {between}
          {action && (
            <Button kind="primary" submit disabled={disabled}>
              {action}
            </Button>
          )}
        </footer>
      </form>
    </dialog>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon, type IconName } from './icon.tsx';

/** A button with a panel of settings under it, which Escape or a click elsewhere closes. */
export function Popover(props: { label: string; icon: IconName; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!open) return undefined;
    const closeIfOutside = ({ target }: Event): void => {
      if (!root.current?.contains(target as Node)) setOpen(false);
    };
    addEventListener('click', closeIfOutside, true);
    return () => removeEventListener('click', closeIfOutside, true);
  }, [open]);
  const closeAtEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || event.defaultPrevented) return;
    setOpen(false);
    root.current?.querySelector('button')?.focus();
  };
  return (
    <div class="popover-anchor" ref={root} onKeyDown={closeAtEscape}>
      <button type="button" class="button quiet" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name={props.icon} />
        {props.label}
      </button>
      {open && (
        <div class="popover floating stack" role="group" aria-label={props.label}>
          {props.children}
        </div>
      )}
    </div>
  );
}

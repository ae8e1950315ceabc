import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useState } from 'preact/hooks';
import { rounded } from '../../solver/base/number-text.ts';
import { Icon, type IconName } from './icon.tsx';
import { hasAmbiguousComma, parseNumber } from './text.ts';
import { drafts } from './typing.ts';

interface ButtonProps {
  onClick?: () => void;
  kind?: 'primary' | 'quiet';
  icon?: IconName;
  title?: string;
  disabled?: boolean;
  pressed?: boolean;
  /** Enter in a dialog's field presses this button. */
  submit?: boolean;
  children: ComponentChildren;
}

export function Button({ kind, icon, pressed, submit, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type={submit ? 'submit' : 'button'} class={`button ${kind ?? ''}`} aria-pressed={pressed} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

type IconButtonProps = Pick<ButtonProps, 'onClick' | 'disabled' | 'pressed'> & { icon: IconName; label: string };

export function IconButton({ icon, label, pressed, ...rest }: IconButtonProps): JSX.Element {
  return (
    <button type="button" class="button quiet square" title={label} aria-label={label} aria-pressed={pressed} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

interface FieldProps<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
  disabled?: boolean;
}

/** Gives, for any key of a record, the props that make a control show and change it. */
export const bound =
  <Values,>(values: Values, set: (changes: Partial<Values>) => void) =>
  <Key extends keyof Values>(key: Key): Pick<FieldProps<Values[Key]>, 'value' | 'onChange'> => ({
    value: values[key],
    onChange: (to) => set({ [key]: to } as unknown as Partial<Values>),
  });

/** The same for a signal. */
export const boundTo = <Value,>(signal: Signal<Value>): Pick<FieldProps<Value>, 'value' | 'onChange'> => ({
  value: signal.value,
  onChange: (to) => (signal.value = to),
});

interface TextFieldProps extends FieldProps<string> {
  placeholder?: string;
  /** Says what is wrong with a text. Such a text stays in the field, marked, and is not passed on. */
  check?: (text: string) => string | undefined;
}

/** Passes its text on at Enter or on leaving, so that one edit is one step to undo. */
export function TextField({ label, value, onChange, check, ...rest }: TextFieldProps): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const forget = (): void => {
    setDraft(undefined);
    setProblem(undefined);
  };
  useEffect(forget, [value]);
  const typing = draft !== undefined;
  useLayoutEffect(() => {
    if (!typing) return undefined;
    drafts.value++;
    return () => void drafts.value--;
  }, [typing]);
  const commit = (text: string): void => {
    const found = text === value ? undefined : check?.(text);
    if (found) return setProblem(found);
    forget();
    if (text !== value) onChange(text);
  };
  // A text that was refused can become right when another field moves its limits.
  useEffect(() => void (problem && document.activeElement?.id !== id && commit(draft!)));
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        class="input"
        value={draft ?? value}
        autocomplete="off"
        spellcheck={false}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && `${id}-problem`}
        data-settled={draft === undefined}
        onInput={({ currentTarget: input, inputType }) => {
          if (inputType !== 'historyUndo' && inputType !== 'historyRedo') return setDraft(input.value);
          // A browser keeps one history for all fields, which reaches back to texts that were passed on long ago.
          // So its undo may only take back what is being typed.
          input.value = value;
          forget();
        }}
        onBlur={(event) => draft !== undefined && commit(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (draft === undefined || (event.key !== 'Enter' && event.key !== 'Escape')) return;
          event.preventDefault();
          if (event.key === 'Enter') commit(event.currentTarget.value);
          else forget();
        }}
        {...rest}
      />
      {problem && (
        <span id={`${id}-problem`} class="field-problem" role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}

interface NumberFieldProps extends Omit<FieldProps<number>, 'value'> {
  value: number | undefined;
  unit?: string;
  min?: number;
  max?: number;
  /** Like `min` and `max`, but not allowed themselves. */
  above?: number;
  below?: number;
  whole?: boolean;
  placeholder?: string;
  /** Makes the field optional: called when it is emptied. */
  onClear?: () => void;
}

export function NumberField(props: NumberFieldProps): JSX.Element {
  const { label, value, unit, min, max, above, below, whole, onChange, onClear, ...rest } = props;
  const check = (text: string): string | undefined => {
    const number = parseNumber(text);
    if (onClear && !text.trim()) return undefined;
    if (hasAmbiguousComma(text)) return `Write ${text.replace(',', '')} or ${text.replace(',', '.')}.`;
    if (!Number.isFinite(number)) return 'Enter a number.';
    if (whole && !Number.isInteger(number)) return 'Enter a whole number.';
    if (above !== undefined && number <= above) return `Must be more than ${above}.`;
    if (below !== undefined && number >= below) return `Must be less than ${below}.`;
    if (min !== undefined && number < min) return `Must be at least ${min}.`;
    if (max !== undefined && number > max) return `Must be at most ${max}.`;
    return undefined;
  };
  return (
    <TextField
      label={unit ? `${label} (${unit})` : label}
      value={value === undefined ? '' : String(rounded(value, 10))}
      check={check}
      onChange={(text) => (text.trim() ? onChange(parseNumber(text)) : onClear?.())}
      {...rest}
    />
  );
}

type OptionalNumberProps = Omit<NumberFieldProps, 'onChange' | 'onClear'> & {
  onChange: (value: number | undefined) => void;
};

/** A number that is chosen for the user while its field is empty. */
export const OptionalNumber = (props: OptionalNumberProps): JSX.Element => (
  <NumberField placeholder="Automatic" {...props} onClear={() => props.onChange(undefined)} />
);

export const LONGITUDE = { min: -360, max: 360 };
export const LATITUDE = { min: -90, max: 90 };

export interface Choice<T extends string> {
  value: T;
  label: string;
  disabled?: boolean;
  /** The heading that a menu lists it under. */
  group?: string;
}

interface ChoiceProps<T extends string> extends Omit<FieldProps<T>, 'value'> {
  value: T | undefined;
  options: readonly Choice<T>[];
}

/** With `bare`, the label is only for screen readers. `placeholder` shows while no option is chosen. */
export function Select<T extends string>(
  props: ChoiceProps<T> & { bare?: boolean; placeholder?: string },
): JSX.Element {
  const { label, value, options, onChange, disabled, bare, placeholder = 'Choose…' } = props;
  const id = useId();
  const chosen = options.some((option) => option.value === value);
  return (
    <div class="field">
      {!bare && <label for={id}>{label}</label>}
      <select
        id={id}
        aria-label={bare ? label : undefined}
        value={chosen ? value : ''}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.value as T)}
      >
        {!chosen && (
          <option value="" disabled>
            {placeholder}
          </option>
        )}
        {[...new Set(options.map(({ group }) => group))].map((group) => {
          const items = options
            .filter((option) => option.group === group)
            .map((option) => (
              <option key={option.value} value={option.value} disabled={option.disabled}>
                {option.label}
              </option>
            ));
          return group ? <optgroup label={group}>{items}</optgroup> : items;
        })}
      </select>
    </div>
  );
}

const ARROW_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** A few choices side by side: one stop for Tab, and the arrow keys move within it. */
export function Segmented<T extends string>(props: ChoiceProps<T> & { tabs?: boolean }): JSX.Element {
  const { label, value, options, onChange, disabled, tabs } = props;
  const current = options.findIndex((option) => option.value === value);
  const step = (event: KeyboardEvent): void => {
    if (!(event.key in ARROW_STEPS)) return;
    event.preventDefault();
    const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('button:enabled')];
    const next = buttons.indexOf(event.target as HTMLElement) + ARROW_STEPS[event.key];
    const button = buttons[(next + buttons.length) % buttons.length];
    button.focus();
    button.click();
  };
  return (
    <div class="segmented" role={tabs ? 'tablist' : 'radiogroup'} aria-label={label} onKeyDown={step}>
      {options.map((option, index) => (
        <button
          key={option.value}
          type="button"
          role={tabs ? 'tab' : 'radio'}
          {...{ [tabs ? 'aria-selected' : 'aria-checked']: index === current }}
          tabIndex={index === Math.max(current, 0) ? 0 : -1}
          disabled={disabled || option.disabled}
          onClick={() => onChange(option.value)}
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}

export function Checkbox({ label, value, onChange, disabled }: FieldProps<boolean>): JSX.Element {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface SliderProps extends FieldProps<number> {
  min: number;
  max: number;
  step: number;
  /** The value as it is shown beside the label. */
  text?: string;
}

export function Slider({ label, text, onChange, ...rest }: SliderProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <div class="row field-label">
        <label for={id} class="grow">
          {label}
        </label>
        {text}
      </div>
      <input
        id={id}
        type="range"
        aria-valuetext={text}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
        {...rest}
      />
    </div>
  );
}

import { signal } from '@preact/signals';
import { messageOf } from '../ui/text.ts';

export interface Notice {
  kind: 'info' | 'warning' | 'error';
  text: string;
}

/** Messages over the view. Good news goes away by itself; the rest waits to be dismissed. */
export const notices = signal<readonly Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

export function notify(text: string, kind: Notice['kind'] = 'info'): void {
  const notice = { kind, text };
  notices.value = [...notices.peek().filter((other) => other.text !== text), notice].slice(-4);
  if (kind === 'info') setTimeout(() => dismiss(notice), 6000);
}

export const reportError = (error: unknown): void => notify(messageOf(error), 'error');

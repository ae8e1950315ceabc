/** A value with what it was before, and what it was before an undo. Each step names the edit that it spans. */
export interface History<T> {
  present: T;
  past: readonly { label: string; value: T }[];
  future: readonly { label: string; value: T }[];
}

const MOST_STEPS = 200;

export const startHistory = <T>(present: T): History<T> => ({ present, past: [], future: [] });

export function record<T>({ present, past }: History<T>, label: string, next: T): History<T> {
  return { present: next, past: [{ label, value: present }, ...past].slice(0, MOST_STEPS), future: [] };
}

export function stepBack<T>(history: History<T>): History<T> {
  const [step, ...past] = history.past;
  if (!step) return history;
  return { present: step.value, past, future: [{ label: step.label, value: history.present }, ...history.future] };
}

export function stepForward<T>(history: History<T>): History<T> {
  const mirror = ({ present, past, future }: History<T>): History<T> => ({ present, past: future, future: past });
  return mirror(stepBack(mirror(history)));
}

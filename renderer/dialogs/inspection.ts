import { useEffect, useState } from 'preact/hooks';
import type { Question, ReadOptions } from '../../solver/base/input-error.ts';
import type { Inspection } from '../../solver/service/protocol.ts';
import { host, isCancelled, ServiceError } from '../host/index.ts';
import { fileName, messageOf } from '../ui/text.ts';
import type { InputRole } from './input-roles.ts';

export interface Reading {
  busy: boolean;
  inspection?: Inspection;
  /** All that have been asked so far, so that an earlier answer can be changed. */
  questions: Question[];
  error?: string;
}

/** Reads a file with the answers given so far, again whenever they change. */
export function useInspection(
  path: string,
  role: InputRole | undefined,
  options: ReadOptions,
  morePaths: string[],
): Reading {
  const key = JSON.stringify([role, options, morePaths]);
  const [state, setState] = useState<Omit<Reading, 'busy'> & { key?: string; role?: InputRole }>({ questions: [] });
  useEffect(() => {
    const request = new AbortController();
    const settle = (outcome: Partial<Reading>, asked: Question[] = []): void =>
      setState((old) => {
        const earlier = old.role === role ? old.questions.filter(({ option }) => option in options) : [];
        const questions = new Map([...earlier, ...asked].map((question) => [question.option, question]));
        return { key, role, ...outcome, questions: [...questions.values()] };
      });
    const as = role === 'receivers' ? { kind: 'slip' as const, geometryOnly: true } : { kind: role };
    host.request('inspect', { path, morePaths, options, ...as }, request.signal).then(
      (inspection) => settle({ inspection }),
      (error) => {
        if (error instanceof ServiceError && error.questions) settle({}, error.questions);
        else if (!isCancelled(error)) settle({ error: messageOf(error).replace(path, () => fileName(path)) });
      },
    );
    return () => request.abort();
  }, [key]);
  return state.key === key
    ? { ...state, busy: false }
    : { busy: true, questions: state.role === role ? state.questions : [] };
}

import { useEffect, useState } from 'preact/hooks';
import type { StudyOverview } from '../../solver/study/overview.ts';
import type { Study } from '../../solver/study/study.ts';
import { host, isCancelled } from '../host/index.ts';
import { study } from '../state/study.ts';
import { messageOf } from '../ui/text.ts';

export interface Trial {
  overview?: StudyOverview;
  error?: string;
}

/** What the study would be after a change that the user has not yet agreed to. Empty until that is known. */
export function useTrial(change: ((draft: Study) => void) | undefined): Trial {
  const [answer, setAnswer] = useState<Trial & { key: string }>();
  const draft = structuredClone(study.peek());
  change?.(draft);
  const key = change ? JSON.stringify(draft) : '';
  useEffect(() => {
    if (!key) return undefined;
    const request = new AbortController();
    host.request('prepare', { study: draft }, request.signal).then(
      (overview) => setAnswer({ key, overview }),
      (error) => isCancelled(error) || setAnswer({ key, error: messageOf(error) }),
    );
    return () => request.abort();
  }, [key]);
  return answer?.key === key ? answer : {};
}

import type { Handlers } from '../platform.ts';
import { forWindow } from '../wording.ts';
import type { ServiceEvent } from '../worker-process.ts';

export const matrixHandlers = (emit: (event: ServiceEvent) => void): Handlers<'greens'> => ({
  async greens({ study, path, ...options }) {
    const { exportGreens } = await import('../../jobs/greens/export.ts');
    const { warnings } = await exportGreens(study, path, {
      ...options,
      wording: forWindow,
      onProgress: ({ fraction, secondsLeft }) =>
        emit({ event: 'task', data: { name: 'greens', fraction, secondsLeft } }),
    });
    return { warnings };
  },
});

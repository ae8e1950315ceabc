import { signal } from '@preact/signals';

/** How many fields hold a text that has not been passed on. */
export const drafts = signal(0);

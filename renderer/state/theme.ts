import { computed, effect, signal } from '@preact/signals';

export type ThemeChoice = 'system' | 'light' | 'dark';

const STORAGE_KEY = 'slipfield.theme';
const systemPreference = matchMedia('(prefers-color-scheme: dark)');
const systemDark = signal(systemPreference.matches);
systemPreference.addEventListener('change', (event) => (systemDark.value = event.matches));

const stored = localStorage.getItem(STORAGE_KEY);
export const themeChoice = signal<ThemeChoice>(stored === 'light' || stored === 'dark' ? stored : 'system');
export const dark = computed(() => (themeChoice.value === 'system' ? systemDark.value : themeChoice.value === 'dark'));

/** Whoever reads the theme's variables first puts the theme on the page, so that none is given the old ones. */
const pageStyle = computed(() => {
  document.documentElement.dataset.theme = dark.value ? 'dark' : 'light';
  return getComputedStyle(document.documentElement);
});

effect(() => void pageStyle.value);
effect(() => localStorage.setItem(STORAGE_KEY, themeChoice.value));

/** The theme's variables, such as `text` or `surface`, for drawing on a canvas. Its callers follow the theme. */
export const themeValue = (name: string): string => pageStyle.value.getPropertyValue(`--${name}`).trim();

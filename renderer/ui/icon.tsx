import type { JSX } from 'preact';

/** Strokes on a 16 × 16 grid. */
const PATHS = {
  add: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  close: 'M4 4l8 8M12 4l-8 8',
  undo: 'M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 010 7H7',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 000 7h3',
  edit: 'M2.5 13.5l.7-3 7.8-7.8 2.3 2.3-7.8 7.8zM9.5 4.2l2.3 2.3',
  line: 'M2 13l4-7 4 3 4-6',
  file: 'M4 1.5h5l3.5 3.5v9.5H4zM9 1.5V5h3.5',
  export: 'M8 10V2M5 5l3-3 3 3M3 9v4.5h10V9',
  layers: 'M8 2l6 3.5L8 9 2 5.5zM2 9.5L8 13l6-3.5',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  sliders: 'M2 5h12M2 11h12M6 3v4M10.5 9v4',
  theme: 'M13.5 9.7A5.8 5.8 0 116.3 2.5a5.4 5.4 0 007.2 7.2z',
  info: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13M8 7.5V11M8 5v.1',
  warning: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1',
  error: 'M8 1.5a6.5 6.5 0 100 13 6.5 6.5 0 000-13M8 4.5v4M8 11v.1',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name, size = 15 }: { name: IconName; size?: number }): JSX.Element {
  return (
    <svg class="icon" width={size} height={size} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

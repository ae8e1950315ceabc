import { type Orbit, panned, turned, zoomed } from './orbit.ts';

const KEY_STEP = 1 / 24;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};
const ZOOM_KEYS: Record<string, number | undefined> = { '+': 1.25, '=': 1.25, '-': 0.8 };

/** Turns, pans and zooms by pointer, wheel and keyboard until `signal` aborts. */
export function listenForGestures(
  element: HTMLElement,
  move: (change: (orbit: Orbit) => Orbit) => void,
  signal: AbortSignal,
): void {
  const drag = (x: number, y: number, pan: boolean): void =>
    move((orbit) => (pan ? panned(orbit, x, y, element.clientWidth / element.clientHeight) : turned(orbit, x, y)));
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void => element.addEventListener(name, listener, { signal, passive: false });

  let last: PointerEvent | undefined;
  on('pointerdown', (event) => {
    last = event;
    element.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    if (last?.pointerId !== event.pointerId) return;
    const height = element.clientHeight;
    const pan = event.shiftKey || event.buttons !== 1;
    drag((event.clientX - last.clientX) / height, (event.clientY - last.clientY) / height, pan);
    last = event;
  });
  on('lostpointercapture', () => (last = undefined));
  on('contextmenu', (event) => event.preventDefault());
  on('wheel', (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a trackpad arrives as a small wheel event with the control key.
    move((orbit) => zoomed(orbit, Math.exp(-pixels / (event.ctrlKey ? 100 : 600))));
  });
  on('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, factor] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (arrow) drag(...arrow, event.shiftKey);
    if (factor) move((orbit) => zoomed(orbit, factor));
    if (arrow || factor) event.preventDefault();
  });
}

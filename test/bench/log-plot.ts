/** A small log-log plot as SVG. */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 380, 64, 610, 20, 326];
const COLOURS = ['#0072b2', '#d55e00'];

function axis(values: number[], from: number, to: number) {
  const [low, high] = [Math.floor(Math.log10(Math.min(...values))), Math.ceil(Math.log10(Math.max(...values)))];
  const at = (value: number) => Math.round(from + ((to - from) * (Math.log10(value) - low)) / (high - low));
  return { at, ticks: Array.from({ length: high - low + 1 }, (_, n) => Number(`1e${low + n}`)) };
}

export function logPlot(
  series: { name: string; labels: string[]; points: number[][] }[],
  xTitle: string,
  yTitle: string,
) {
  const all = series.flatMap(({ points }) => points);
  const x = axis(
    all.map(([value]) => value),
    LEFT,
    RIGHT,
  );
  const y = axis(
    all.map(([, value]) => value),
    BOTTOM,
    TOP,
  );
  const text = (left: number, top: number, words: unknown, more = '') =>
    `<text x="${left}" y="${top}" ${more}>${words}</text>`;
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...x.ticks.map(
      (tick) =>
        `<path d="M${x.at(tick)} ${TOP}V${BOTTOM}" stroke="#ccc"/>${text(x.at(tick), BOTTOM + 18, tick, 'text-anchor="middle"')}`,
    ),
    ...y.ticks.map(
      (tick) =>
        `<path d="M${LEFT} ${y.at(tick)}H${RIGHT}" stroke="#ccc"/>${text(LEFT - 6, y.at(tick) + 4, tick, 'text-anchor="end"')}`,
    ),
    text((LEFT + RIGHT) / 2, HEIGHT - 12, xTitle, 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 18, yTitle, 'text-anchor="middle" transform="rotate(-90)"'),
    ...series.flatMap(({ name, labels, points }, n) => [
      `<polyline points="${points.map(([a, b]) => `${x.at(a)},${y.at(b)}`).join(' ')}" fill="none" stroke="${COLOURS[n]}" stroke-width="2"/>`,
      ...points.map(
        ([a, b], m) =>
          `<circle cx="${x.at(a)}" cy="${y.at(b)}" r="4" fill="${COLOURS[n]}"/>${text(x.at(a) + 8, y.at(b) - 6, labels[m])}`,
      ),
      text(RIGHT - 10, TOP + 22 + 18 * n, `${name} jumps`, `text-anchor="end" font-weight="bold" fill="${COLOURS[n]}"`),
    ]),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">\n${parts.join('\n')}\n</svg>\n`;
}

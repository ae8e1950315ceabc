/** Writes a classic netCDF file of doubles, from the format's specification. */
interface Variable {
  dimensions: string[];
  values: number[];
  attributes?: Record<string, string | number>;
}

const int = (value: number) => Buffer.from(Int32Array.of(value).buffer).swap32();
const doubles = (values: number[]) => Buffer.from(Float64Array.from(values).buffer).swap64();
const text = (value: string) => Buffer.concat([int(value.length), Buffer.from(value), Buffer.alloc(-value.length & 3)]);
const list = (tag: number, items: Buffer[][]) => [int(items.length ? tag : 0), int(items.length), ...items.flat()];

export function classicNetcdf(sizes: Record<string, number>, variables: Record<string, Variable>) {
  const header = (dataAt: number) => {
    const entries = Object.entries(variables).map(([name, { dimensions, values, attributes = {} }]) => {
      const listed = Object.entries(attributes).map(([key, value]) =>
        typeof value === 'string' ? [text(key), int(2), text(value)] : [text(key), int(6), int(1), doubles([value])],
      );
      const ids = dimensions.map((dimension) => int(Object.keys(sizes).indexOf(dimension)));
      dataAt += 8 * values.length;
      return [
        text(name),
        int(ids.length),
        ...ids,
        ...list(12, listed),
        int(6),
        int(8 * values.length),
        int(dataAt - 8 * values.length),
      ];
    });
    const dimensions = Object.entries(sizes).map(([name, size]) => [text(name), int(size)]);
    return Buffer.concat([
      Buffer.from('CDF\x01'),
      int(0),
      ...list(10, dimensions),
      ...list(12, []),
      ...list(11, entries),
    ]);
  };
  return Buffer.concat([header(header(0).length), ...Object.values(variables).map(({ values }) => doubles(values))]);
}

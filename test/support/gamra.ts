import { readdirSync } from 'node:fs';
import { sharedPath } from './shared.ts';

/** Every .input file that the original program ships. */
export const publishedInputs = () =>
  readdirSync(sharedPath('data/gamra'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.input'))
    .sort()
    .map((name) => sharedPath('data/gamra', name));

/** A small .input file: a unit box with rollers on every wall, unless `walls` gives a condition again. */
export function inputText({ dim = 2, elastic = 'lambda = "1"\nmu = "2"', walls = {} } = {}) {
  const axes = ['x', 'y', 'z'].slice(0, dim);
  const conditions = axes.flatMap((i) =>
    axes.flatMap((j) =>
      ['lower', 'upper'].map((side) => {
        const name = `v${i}_${j}_${side}`;
        return walls[name] ?? `${name} = "0"  ${name}_is_dirichlet = ${i === j ? 'TRUE' : 'FALSE'}`;
      }),
    ),
  );
  const each = (value) => axes.map(() => value).join(', ');
  return `Main { dim = ${dim} }
Elastic {
${elastic}
boundary_conditions {
${conditions.join('\n')}
}
}
CartesianGridGeometry { domain_boxes = [(${each(0)}), (${each(3)})]  x_lo = ${each(0)}  x_up = ${each(1)} }
PatchHierarchy { max_levels = 3 }
`;
}

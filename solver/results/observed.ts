/** How a solution fits the observations of its study. */
import type { Solution } from '../amr/index.ts';
import { DISPLACEMENT } from '../base/fields.ts';
import type { Message } from '../base/message.ts';
import { evaluate } from '../fields/evaluate.ts';
import { compareWithModel, type Comparison } from '../fields/misfit.ts';
import type { SolvedStudy } from '../study/resolution.ts';

export interface ObservationComparison<Text = string> {
  /** Its place in the study's observations. */
  index: number;
  name: string;
  model: Comparison;
  /** Once the uniform half-space has been solved. */
  uniform?: Comparison;
  warnings: Text[];
}

export function compareObservations({ prepared, solution, uniform }: SolvedStudy): ObservationComparison<Message>[] {
  return prepared.observations.map(({ name, data, sites }, index) => {
    const against = (solved: Solution): Comparison => {
      const enu = evaluate({ moduli: prepared.moduli, solution: solved }, DISPLACEMENT, sites);
      const interleaved = Float64Array.from(
        { length: 3 * data.rows.length },
        (_, at) => enu[at % 3][Math.floor(at / 3)],
      );
      return compareWithModel(data, interleaved);
    };
    const model = against(solution);
    const outside = data.rows.filter(({ used }) => used).length - model.misfit.rows;
    const note = `${outside} rows lie too far from the source to be modelled, and are left out of the misfit.`;
    const warnings = [...data.warnings, ...(outside ? [{ cause: note }] : [])];
    return { index, name, model, uniform: uniform && against(uniform), warnings };
  });
}

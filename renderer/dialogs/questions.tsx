/** What a reader asks about a file. */
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { Question, ReadOptions } from '../../solver/base/input-error.ts';
import { TextField } from '../ui/controls.tsx';

interface AskProps {
  question: Question;
  answer: string | undefined;
  onAnswer: (answer: string) => void;
}

const IGNORED = '-';

function ColumnPicker({ question, answer, onAnswer }: AskProps): JSX.Element {
  const { titles, rows, roles } = question.columns!;
  const given = answer?.split(',') ?? [];
  const count = Math.max(titles.length, ...rows.map((row) => row.length));
  const chosen = Array.from({ length: count }, (_, column) => given[column] ?? IGNORED);
  // A role belongs to one column, so giving it to another takes it from the first.
  const give = (column: number, role: string): void =>
    onAnswer(chosen.map((old, i) => (i === column ? role : old === role ? IGNORED : old)).join(','));
  return (
    <div class="table-scroll">
      <table class="table">
        <thead>
          <tr>
            {chosen.map((role, column) => (
              <th key={column}>
                <select
                  aria-label={`Column ${column + 1}`}
                  value={role}
                  onChange={(event) => give(column, event.currentTarget.value)}
                >
                  <option value={IGNORED}>Ignore</option>
                  {roles.map(({ value, label }) => (
                    <option key={value} value={value}>
                      {label}
                    </option>
                  ))}
                </select>
                <div>{titles[column]}</div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, 6).map((row, i) => (
            <tr key={i}>
              {chosen.map((_, column) => (
                <td key={column}>{row[column]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Ask(props: AskProps): JSX.Element {
  const { question, answer, onAnswer } = props;
  const id = useId();
  return (
    <div class="stack question" role="group" aria-labelledby={id}>
      <p id={id}>{question.prompt}</p>
      {question.columns ? (
        <ColumnPicker {...props} />
      ) : question.choices ? (
        <div class={question.choices.length > 6 ? 'many-choices' : ''}>
          {question.choices.map(({ value, label }) => (
            <label key={value} class="check">
              <input type="radio" name={id} value={value} checked={answer === value} onChange={() => onAnswer(value)} />
              {label}
            </label>
          ))}
        </div>
      ) : (
        <input
          class="input"
          aria-labelledby={id}
          value={answer ?? ''}
          spellcheck={false}
          onInput={(event) => onAnswer(event.currentTarget.value)}
        />
      )}
    </div>
  );
}

const pairsOf = (text: string): string[][] =>
  text
    .split(/;(?=\s*[\w-]+\s*=)/)
    .filter((pair) => pair.trim())
    .map((pair) => pair.split(/=(.*)/s, 2).map((part) => part.trim()));

/** The answers so far as text, and the place for any option that a warning names. */
export function OptionsField(props: { options: ReadOptions; onChange: (to: ReadOptions) => void }): JSX.Element {
  const text = Object.entries(props.options)
    .map((pair) => pair.join('='))
    .join('; ');
  return (
    <details class="advanced">
      <summary class="hint ellipsis">Reading options{text && `: ${text}`}</summary>
      <div class="stack">
        <TextField
          label="Options"
          placeholder="name=value; name=value"
          value={text}
          check={(typed) =>
            pairsOf(typed).every(([name, value]) => name && value) ? undefined : 'Write each as name=value.'
          }
          onChange={(typed) => props.onChange(Object.fromEntries(pairsOf(typed)))}
        />
        <p class="hint">Take an answer out to be asked for it again.</p>
      </div>
    </details>
  );
}

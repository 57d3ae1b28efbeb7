// Where a person says which column holds what, and answers what a statement leaves open.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Field, submitting } from '../../ui/forms.tsx';
import type { Column, Columns, Layout, Question } from './types.ts';

const COLUMNS: Readonly<Record<Column, string>> = {
  date: 'Date',
  amount: 'Amount',
  debit: 'Or money out',
  credit: 'And money in',
  direction: 'Debit or credit mark',
  fee: 'Fee within the amount',
  currency: 'Currency',
  status: 'Status',
  type: 'Type',
};

const FORMATS = [
  ['decimal_mark', 'Amounts', { '.': '1,234.56', ',': '1.234,56' }],
  ['units', 'Units', { major: 'Whole units', minor: 'Minor units, such as cents' }],
  ['date_order', 'Dates', { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }],
] as const;

const LISTS = { references: 'Columns of ids', descriptions: 'Text that may hold an id' } as const;

interface Draft {
  readonly layout: Layout;
  readonly set: (changes: Partial<Layout>) => void;
}

interface ChoiceProps {
  readonly label: string;
  readonly value: string | null;
  readonly none: string;
  readonly options: readonly (readonly [value: string, label: string])[];
  readonly choose: (value: string | null) => void;
}

function Choice({ label, value, none, options, choose }: ChoiceProps): JSX.Element {
  return (
    <Field label={label}>
      <select
        aria-label={label}
        value={value ?? ''}
        onChange={(event) => choose(event.currentTarget.value || null)}
      >
        {[['', none], ...options].map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

function Currency({ layout, set, label }: Draft & { readonly label: string }): JSX.Element {
  return (
    <Field label={label}>
      <input
        value={layout.default_currency ?? ''}
        pattern="[A-Z]{3}"
        placeholder="A code such as USD"
        onInput={({ currentTarget }) =>
          set({ default_currency: currentTarget.value.trim().toUpperCase() || null })
        }
      />
    </Field>
  );
}

function Asked({ question, ...draft }: Draft & { readonly question: Question }): JSX.Element {
  const { field, word, text, options } = question;
  if (field === 'default_currency') return <Currency {...draft} label={text} />;
  if (options.length === 0) return <p>{text} Choose it below.</p>;
  const answer = (value: string): void =>
    draft.set(
      word ? { statuses: { ...draft.layout.statuses, [word]: value } } : { [field]: value },
    );
  return (
    <fieldset>
      <legend>{text}</legend>
      {options.map(({ value, label }) => (
        <label key={value}>
          <input type="radio" name={word ?? field} required onChange={() => answer(value)} />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

function Choices({ columns, layout, set }: Draft & Pick<Columns, 'columns'>): JSX.Element {
  const headings = columns.map(
    ({ heading, sample }) => [heading, sample ? `${heading}: ${sample}` : heading] as const,
  );
  const choose = (name: string, heading: string | null): void =>
    set({
      ...(heading && name === 'amount' && { debit: null, credit: null }),
      ...(heading && (name === 'debit' || name === 'credit') && { amount: null }),
      [name]: heading,
    });
  const toggle = (list: keyof typeof LISTS, heading: string): void => {
    const others = layout[list].filter((one) => one !== heading);
    set({ [list]: layout[list].includes(heading) ? others : [...others, heading] });
  };
  return (
    <>
      <div class="fields">
        {(Object.keys(COLUMNS) as Column[]).map((name) => (
          <Choice
            key={name}
            label={COLUMNS[name]}
            value={layout[name]}
            none="None"
            options={headings}
            choose={(heading) => choose(name, heading)}
          />
        ))}
      </div>
      {(Object.keys(LISTS) as (keyof typeof LISTS)[]).map((list) => (
        <fieldset key={list} class="headings">
          <legend>{LISTS[list]}</legend>
          {columns.map(({ heading, sample }) => (
            <label key={heading} title={sample}>
              <input
                type="checkbox"
                checked={layout[list].includes(heading)}
                onChange={() => toggle(list, heading)}
              />
              {heading}
            </label>
          ))}
        </fieldset>
      ))}
      <div class="fields">
        {FORMATS.map(([name, label, options]) => (
          <Choice
            key={name}
            label={label}
            value={layout[name]}
            none="As the file shows"
            options={Object.entries(options)}
            choose={(value) => set({ [name]: value })}
          />
        ))}
        <Currency layout={layout} set={set} label="Currency, if a row names none" />
        <Field label="Time zone of the dates">
          <input
            value={layout.time_zone ?? ''}
            placeholder="The tenant's"
            onInput={({ currentTarget }) => set({ time_zone: currentTarget.value.trim() || null })}
          />
        </Field>
        <Field label="Days that booking may take">
          <input
            type="number"
            required
            min={0}
            max={45}
            defaultValue={layout.settlement_days}
            onInput={({ currentTarget }) => set({ settlement_days: Number(currentTarget.value) })}
          />
        </Field>
        {Object.entries(layout.statuses).map(([word, meaning]) => (
          <Choice
            key={word}
            label={`The status "${word}"`}
            value={meaning === 'paid' ? null : meaning}
            none="paid"
            options={['pending', 'failed', 'returned'].map((one) => [one, one] as const)}
            choose={(value) => set({ statuses: { ...layout.statuses, [word]: value ?? 'paid' } })}
          />
        ))}
      </div>
    </>
  );
}

interface Props {
  readonly of: Columns & { readonly questions?: readonly Question[] };
  readonly apply: (layout: Layout) => void;
}

export function LayoutForm({ of, apply }: Props): JSX.Element {
  const [layout, setLayout] = useState(of.layout);
  const draft: Draft = { layout, set: (changes) => setLayout((old) => ({ ...old, ...changes })) };
  const { questions = [], columns } = of;
  const isAsking = questions.length > 0;
  const lacksColumn = questions.some(({ field }) => field in COLUMNS);
  const chosen = (Object.keys(COLUMNS) as Column[]).flatMap((name) => of.layout[name] ?? []);
  const button = <button class="primary">Read it this way</button>;
  return (
    <form class="card layout" onSubmit={submitting(() => apply(layout))}>
      {isAsking && <h2>Before it can be read</h2>}
      {questions.map((question) => (
        <Asked key={question.text} question={question} {...draft} />
      ))}
      <details open={lacksColumn}>
        <summary>
          Columns: {[...chosen, ...of.layout.references, ...of.layout.descriptions].join(', ')}
        </summary>
        <div class="layout">
          <Choices columns={columns} {...draft} />
          {!isAsking && button}
        </div>
      </details>
      {isAsking && button}
    </form>
  );
}

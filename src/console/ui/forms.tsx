import type { ComponentChildren, JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { withQuery } from '../api/client.ts';
import type { Action } from '../api/hooks.ts';
import { useSession } from '../session.ts';
import { Failure } from './states.tsx';
import { words } from './values.tsx';

export type Fields = Readonly<Record<string, string | undefined>>;

/** For `onSubmit`: gives the form's fields by name. Those that share one are parted by spaces. */
export function submitting(take: (fields: Fields) => void): (event: SubmitEvent) => void {
  return (event) => {
    event.preventDefault();
    const data = new FormData(event.target as HTMLFormElement);
    const textOf = (name: string): string =>
      data
        .getAll(name)
        .filter((value) => typeof value === 'string')
        .join(' ')
        .trim();
    take(Object.fromEntries([...data.keys()].map((name) => [name, textOf(name)])));
  };
}

export function Field({
  label,
  wide,
  children,
}: {
  readonly label: string;
  readonly wide?: boolean;
  readonly children: ComponentChildren;
}): JSX.Element {
  return (
    <label class={wide ? 'field wide' : 'field'}>
      <span>{label}</span>
      {children}
    </label>
  );
}

interface FilterProps {
  readonly label: string;
  readonly name: string;
  readonly type?: 'search' | 'date';
  /** Says what a wide search box takes. */
  readonly placeholder?: string;
  /** A value that a narrow one could take. */
  readonly example?: string;
  readonly choices?: readonly string[];
}

export function Filter({
  label,
  name,
  type = 'search',
  placeholder,
  example,
  choices,
}: FilterProps): JSX.Element {
  const value = useLocation().query[name] ?? '';
  return (
    <Field label={label} wide={placeholder !== undefined}>
      {choices ? (
        <select name={name} aria-label={label}>
          {['', ...choices].map((choice) => (
            <option key={choice} value={choice} selected={choice === value}>
              {choice.includes('.') ? choice : words(choice) || 'Any'}
            </option>
          ))}
        </select>
      ) : type === 'search' ? (
        <input
          name={name}
          type="search"
          defaultValue={value}
          placeholder={placeholder ?? (example && `Such as ${example}`)}
        />
      ) : (
        <input name={name} type={type} defaultValue={value} />
      )}
    </Field>
  );
}

/** Keeps its fields in the address, so that a search can be shared and gone back to. */
export function Filters({ children }: { readonly children: ComponentChildren }): JSX.Element {
  const { path, query, route } = useLocation();
  const form = useRef<HTMLFormElement>(null);
  // Set in place: a new form would take the focus from whoever has just pressed Enter.
  useLayoutEffect(() => {
    for (const field of form.current?.querySelectorAll<HTMLInputElement>('[name]') ?? [])
      field.value = query[field.name] ?? '';
  }, [query]);
  return (
    <form
      ref={form}
      class="filters"
      role="search"
      onSubmit={submitting((fields) => route(withQuery(path, fields)))}
    >
      {children}
      <button>Search</button>
    </form>
  );
}

/** The first and the last day of a list, on the tenant's clocks. */
export function DayFilters(): JSX.Element {
  const zone = useSession().time_zone.split('/').at(-1)?.replaceAll('_', ' ') ?? '';
  return (
    <>
      <Filter label={`From (${zone} time)`} name="from" type="date" />
      <Filter label="Through" name="through" type="date" />
    </>
  );
}

/** Those filters as the API takes them. A saved address may hold times in the reader's zone. */
export function periodOf({ from, to, through }: Fields): Fields {
  const moment = (typed: string | undefined): string | undefined =>
    typed?.includes('T') && !Number.isNaN(Date.parse(typed))
      ? new Date(typed).toISOString()
      : typed;
  return { from: moment(from), to: moment(to), through };
}

interface DialogProps {
  readonly title: string;
  readonly close: () => void;
  /** What its main button says and does. Without one, it only closes. */
  readonly confirm?: {
    readonly label: string;
    readonly action: Action<[Fields]>;
    readonly isBarred?: boolean;
  };
  readonly children: ComponentChildren;
}

/** The browser's own modal dialog, which holds the focus. It closes on Escape, but waits for its answer. */
export function Dialog({ title, close, confirm, children }: DialogProps): JSX.Element {
  const [dialog, titleId] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  const isBusy = confirm?.action.isBusy ?? false;
  const escape = (event: Event): void => {
    if (isBusy) event.preventDefault();
    else close();
  };
  // A browser closes it on a second Escape, whatever the page says.
  const reopen = (): void => {
    if (dialog.current?.isConnected) dialog.current.showModal();
  };
  const leave = ({ detail: clicks }: MouseEvent): void => {
    // The second half of a double click was meant for the button that was here before.
    if (!isBusy && clicks < 2) close();
  };
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onCancel={escape} onClose={reopen}>
      <form onSubmit={submitting((fields) => confirm?.action.run(fields))}>
        <h2 id={titleId}>{title}</h2>
        {children}
        <Failure error={confirm?.action.error} />
        <div class="actions">
          <button type="button" aria-busy={isBusy} onClick={leave}>
            {confirm ? 'Cancel' : 'Close'}
          </button>
          {confirm && (
            <button class="primary" disabled={confirm.isBarred} aria-busy={isBusy}>
              {confirm.label}
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}

export function Button({
  action,
  primary,
  children,
}: {
  readonly action: Action<[]>;
  readonly primary?: boolean;
  readonly children: ComponentChildren;
}): JSX.Element {
  return (
    <>
      <button
        type="button"
        class={primary ? 'primary' : undefined}
        aria-busy={action.isBusy}
        onClick={() => action.run()}
      >
        {children}
      </button>
      <Failure error={action.error} />
    </>
  );
}

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

export function save(name: string, ...parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

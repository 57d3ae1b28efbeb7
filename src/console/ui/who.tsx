// People by their names, for those who may read them, and by their ids for everyone else.
import type { JSX } from 'preact';
import { request } from '../api/client.ts';
import { useLoad } from '../api/hooks.ts';
import type { PersonBrief } from '../api/types.ts';
import { addressOf } from '../base-path.ts';
import { useSession } from '../session.ts';
import { Id } from './values.tsx';

/** Long enough that the rows of one list share a request. */
const SHARED_FOR_MS = 3000;
const ACTOR_ID = /(\bA-[0-9A-Z]{12}\b)/;

const asked = new Map<string, Promise<PersonBrief>>();

function personWith(id: string): Promise<PersonBrief> {
  const known = asked.get(id);
  if (known) return known;
  const person = request<PersonBrief>(`/v1/actors/${id}`);
  asked.set(id, person);
  setTimeout(() => asked.delete(id), SHARED_FOR_MS);
  return person;
}

/** `id` is shown where the person is not known, or has neither a name nor a phone. */
export function Named({
  person,
  id,
}: {
  readonly person: PersonBrief | null | undefined;
  readonly id: string | null;
}): JSX.Element {
  const label = person?.name ?? person?.phone;
  if (!person || !label) return <Id of={id} />;
  return (
    <a class="typed" href={addressOf(`people/${person.id}`)} title={id ?? undefined}>
      {label}
    </a>
  );
}

/** The same, for a row that has only the id. */
export function Who({ id }: { readonly id: string | null }): JSX.Element {
  const mayAsk = useSession().can('actors:read') && id !== null && ACTOR_ID.test(id);
  const { data } = useLoad(id ?? '', () => (mayAsk ? personWith(id) : Promise.resolve(null)));
  return <Named person={data} id={id} />;
}

/** One of the service's sentences, with names in place of actors' ids. */
export function WithNames({ text }: { readonly text: string }): JSX.Element {
  return (
    <>{text.split(ACTOR_ID).map((part, at) => (at % 2 ? <Who key={at} id={part} /> : part))}</>
  );
}

// Messages that chat did not understand, each of which can be added to the draft as an example.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { request } from '../../../api/client.ts';
import { useAction, useList, useLoad } from '../../../api/hooks.ts';
import type { NotUnderstood, Registry } from '../../../api/types.ts';
import { addressOf } from '../../../base-path.ts';
import { useSession } from '../../../session.ts';
import { submitting, type Fields } from '../../../ui/forms.tsx';
import { View } from '../../../ui/layout.tsx';
import { Failure, Notice } from '../../../ui/states.tsx';
import { Table } from '../../../ui/table.tsx';
import { count, Time } from '../../../ui/values.tsx';
import { isEdited, saveDraft, savedDraft, type Draft } from '../draft.ts';
import { TABS } from '../parts.tsx';
import { contentsOf, NOT_COMMANDS, withSentence, type Sentence } from './sentences.ts';

const LANGUAGES = ['en', 'pt-BR', 'es', 'hi', 'id', 'fr', 'ar'];

interface AddProps {
  readonly message: NotUnderstood;
  readonly commands: readonly string[];
  readonly add: (place: string, sentence: Sentence) => void;
}

function AddForm({ message: { text, language }, commands, add }: AddProps): JSX.Element {
  const action = useAction((_, { place = '', written = language }: Fields) =>
    Promise.resolve().then(() => add(place, { text, language: written })),
  );
  return (
    <>
      <form class="filters in-row" onSubmit={submitting(action.run)}>
        <select name="place" aria-label="Command" required>
          <option value="">Choose…</option>
          {commands.map((id) => (
            <option key={id}>{id}</option>
          ))}
          <option value={NOT_COMMANDS}>Not a command</option>
        </select>
        <select name="written" aria-label="Language">
          {[...new Set([language, ...LANGUAGES])].map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
        <button>Add</button>
      </form>
      <Failure error={action.error} />
    </>
  );
}

function Listed({ place }: { readonly place: string }): JSX.Element {
  return (
    <span role="status">
      {place === NOT_COMMANDS ? 'Listed in' : 'An example of'} <code>{place}</code>
    </span>
  );
}

export function NotUnderstoodPage(): JSX.Element {
  const { tenant_id, can } = useSession();
  const mayEdit = can('registry:publish');
  const messages = useList<NotUnderstood>('/v1/not-understood');
  const opened = useLoad('draft', async (): Promise<Draft | undefined> => {
    if (!mayEdit) return undefined;
    const live = await request<Registry>('/v1/registry');
    return savedDraft(tenant_id) ?? { base: live, files: live.files };
  });
  const [edited, setEdited] = useState<Draft>();
  const draft = edited ?? opened.data;
  const contents = useMemo(() => draft && contentsOf(draft.files), [draft]);

  function add(place: string, sentence: Sentence): void {
    const latest = savedDraft(tenant_id) ?? draft;
    if (!latest) return;
    const next = { ...latest, files: withSentence(latest.files, place, sentence) };
    saveDraft(tenant_id, next);
    setEdited(next);
  }
  function teach(message: NotUnderstood): JSX.Element | undefined {
    const place = contents?.places.get(message.text);
    if (place) return <Listed place={place} />;
    return contents && <AddForm message={message} commands={contents.commands} add={add} />;
  }

  return (
    <View title="Registry" tabs={TABS}>
      <p class="muted">
        Messages of the last 7 days that started no command, the most frequent first. The registry's
        history outlasts an erasure, so take names out of an example before you publish it.
      </p>
      <Failure error={opened.error} retry={opened.reload} />
      {draft && isEdited(draft) && (
        <Notice tone="info">
          Your draft is not published yet.{' '}
          <a href={addressOf('registry/edit')}>Review it in the editor</a>.
        </Notice>
      )}
      <Table
        of={messages}
        idOf={({ text }) => text}
        empty="Every message of the last 7 days was understood."
        columns={{
          Message: ({ text }) => <bdi class="typed">{text}</bdi>,
          Sent: (message) => (
            <span class="unbroken">
              {count(message.count, 'time')}
              <small>by {count(message.people, 'person', 'people')}</small>
            </span>
          ),
          Last: ({ last_at }) => <Time of={last_at} />,
          'Add to the draft': mayEdit && teach,
        }}
      />
    </View>
  );
}

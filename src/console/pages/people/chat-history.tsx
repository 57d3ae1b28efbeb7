import type { JSX } from 'preact';
import { useGet } from '../../api/hooks.ts';
import { addressOf } from '../../base-path.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Messages } from '../conversations/thread.tsx';
import type { Thread } from '../conversations/types.ts';

/** A person's latest messages. Their conversation's own page has the earlier ones, and the box to answer. */
export function ChatHistory({ actorId }: { readonly actorId: string }): JSX.Element {
  const path = `/v1/conversations/${actorId}`;
  const thread = useGet<Thread>(path);
  const open = <a href={addressOf(`conversations/${actorId}`)}>Open to answer</a>;
  return (
    <Section title="Conversation" actions={thread.data && open}>
      <Loaded of={thread}>{({ messages }) => <Messages of={messages} path={path} />}</Loaded>
    </Section>
  );
}

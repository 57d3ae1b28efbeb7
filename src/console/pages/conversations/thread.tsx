import type { JSX } from 'preact';
import { useRoute } from 'preact-iso';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { request, withQuery } from '../../api/client.ts';
import { useAction, useLoad } from '../../api/hooks.ts';
import { Button, Field, submitting } from '../../ui/forms.tsx';
import { Facts, View } from '../../ui/layout.tsx';
import { Empty, Failure, Loaded, Notice } from '../../ui/states.tsx';
import { Badge, Chat, Id, Time, words } from '../../ui/values.tsx';
import { dataUrlOf, save } from '../commands/attachments.tsx';
import { Standing } from './conversations.tsx';
import type { Message, Thread } from './types.ts';

const EVERY_MS = 2000;
const [USUAL, MOST] = [100, 1000];
const LONGEST_ANSWER = 2000;
/** Whoever has scrolled further up than this is reading, and is left there. */
const NEAR_END_PX = 80;

const KINDS: Readonly<Record<string, string>> = {
  choice: 'Tapped',
  voice: 'A voice note',
  file: 'A file',
  location: 'A location',
  cart: 'A cart',
  media: 'A video, a sticker or a contact',
  unreadable: 'A message that cannot be shown',
  notification: 'A notification:',
  edit: 'Edited a message',
  revoke: 'Deleted a message',
};

/** Fetched from Meta only when asked for, so that opening a thread downloads nothing. */
function SentFile({
  path,
  isImage,
}: {
  readonly path: string;
  readonly isImage: boolean;
}): JSX.Element {
  const [image, setImage] = useState<string>();
  const open = useAction(async () => (isImage ? setImage(await dataUrlOf(path)) : save(path)));
  return (
    <div>
      {image ? (
        <img class="preview" src={image} alt="What they sent" />
      ) : (
        <Button action={open}>{isImage ? 'Show' : 'Download'}</Button>
      )}
    </div>
  );
}

function Bubble({ of, path }: { readonly of: Message; readonly path: string }): JSX.Element {
  const { id, from, kind, text, file, at, staff_id, state, error_code } = of;
  const author = {
    person: '',
    bot: 'Bot',
    staff: staff_id?.replace('token:', ''),
    app: 'Business app',
  }[from];
  return (
    <li class={`bubble from-${from}`}>
      {kind !== 'text' && <em class="muted">{KINDS[kind] ?? words(kind)} </em>}
      {text !== null && (from === 'bot' ? <Chat text={text} /> : <bdi class="typed">{text}</bdi>)}
      {file && (
        <SentFile path={withQuery(`${path}/file`, { message: id })} isImage={file === 'image'} />
      )}
      <small>
        {author} <Time of={at} /> {state && <Badge of={state} />}
        {state === 'held' && ' It goes when they next write.'}
        {state === 'failed' && error_code !== null && ` Meta's error ${error_code}`}
      </small>
    </li>
  );
}

export function Messages({
  of,
  path,
  earlier,
}: {
  readonly path: string;
  readonly of: readonly Message[];
  readonly earlier?: () => void;
}): JSX.Element {
  const [box, isAtEnd] = [useRef<HTMLDivElement>(null), useRef(true)];
  useLayoutEffect(() => {
    if (isAtEnd.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [of.at(-1)?.id, of.at(-1)?.state]);
  const scrolled = ({ scrollHeight, scrollTop, clientHeight }: HTMLElement): void => {
    isAtEnd.current = scrollHeight - scrollTop - clientHeight < NEAR_END_PX;
  };
  return (
    <div
      ref={box}
      class="thread"
      role="log"
      aria-label="Messages"
      tabIndex={0}
      onScroll={(event) => scrolled(event.currentTarget)}
    >
      {earlier && <button onClick={earlier}>Show earlier messages</button>}
      {of.length === 0 && <Empty>There are no messages.</Empty>}
      <ol>
        {of.map((message) => (
          <Bubble key={message.id} of={message} path={path} />
        ))}
      </ol>
    </div>
  );
}

function AnswerBox({
  path,
  sent,
}: {
  readonly path: string;
  readonly sent: () => void;
}): JSX.Element {
  const box = useRef<HTMLTextAreaElement>(null);
  const send = useAction(async (key, text: string) => {
    await request(`${path}/messages`, { key, body: { text } });
    // They may have begun the next one meanwhile.
    if (box.current)
      box.current.value = box.current.value.trimStart().replace(text, '').trimStart();
    sent();
  });
  return (
    <form class="answer" onSubmit={submitting(() => send.run(box.current?.value.trim() ?? ''))}>
      <Field label="Your answer" wide>
        <textarea ref={box} name="text" rows={2} dir="auto" maxLength={LONGEST_ANSWER} required />
      </Field>
      <button class="primary" aria-busy={send.isBusy}>
        Send
      </button>
      <Failure error={send.error} />
    </form>
  );
}

function ThreadOf({ id }: { readonly id: string }): JSX.Element {
  const path = `/v1/conversations/${encodeURIComponent(id)}`;
  const [limit, setLimit] = useState(USUAL);
  const thread = useLoad(
    `${path} ${limit}`,
    () => request<Thread>(`${path}?limit=${limit}`),
    EVERY_MS,
  );
  const change = (to: string) => (key: string) =>
    request(`${path}/${to}`, { key, body: {} }).then(thread.reload);
  const [takeOver, handBack] = [useAction(change('take-over')), useAction(change('hand-back'))];
  const { data } = thread;
  const actions = data && (
    <>
      {data.state !== 'open' && <Button action={takeOver}>Take over</Button>}
      {data.state !== 'bot' && <Button action={handBack}>Hand back</Button>}
    </>
  );
  return (
    <View title={data?.phone ?? id} badge={data && <Standing {...data} />} actions={actions}>
      <Loaded of={thread}>
        {({ actor_id, name, language, command_id, until, window_closes_at, messages }) => (
          <>
            <Facts
              of={{
                Name: name && <bdi>{name}</bdi>,
                Person: <Id of={actor_id} />,
                Language: language,
                About: command_id && <Id of={command_id} />,
                'The bot returns': until && <Time of={until} />,
              }}
            />
            <Messages
              of={messages}
              path={path}
              earlier={
                messages.length === USUAL && limit === USUAL ? () => setLimit(MOST) : undefined
              }
            />
            {window_closes_at === null && (
              <Notice tone="warn">
                They have not written in the last 24 hours, so WhatsApp takes no answer now. Yours
                is held until they write again.
              </Notice>
            )}
          </>
        )}
      </Loaded>
      {!(thread.error && !data) && <AnswerBox path={path} sent={thread.reload} />}
    </View>
  );
}

/** Keyed, so that a half-typed answer never follows staff into another person's conversation. */
export function ThreadPage(): JSX.Element {
  const { id = '' } = useRoute().params;
  return <ThreadOf key={id} id={id} />;
}

import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Failure } from '../../ui/states.tsx';
import { Chat } from '../../ui/values.tsx';
import { A_PLACE, Attach } from './attach.tsx';
import { SentMedium } from './sent-medium.tsx';
import {
  callSimulator,
  type Choice,
  type Received,
  type SimulatorState,
  type PersonMessage,
} from './simulator-api.ts';

type Send = (what: object) => void;

const SHOP_HINTS = ['order 2 espresso', 'pay 25.50 to acme'];

/** One phone's messages, both ways, in the order in which they came and went. */
function chatOf(
  { messages, written }: SimulatorState,
  phone: string,
): (Received | PersonMessage)[] {
  const received = messages.map((message, index) => ({
    place: index + 0.5,
    line: message,
    phone: `+${message.to}`,
  }));
  const sent = written.map((line) => ({ place: line.after, line, phone: line.phone }));
  return [...sent, ...received]
    .filter((each) => each.phone === phone)
    .sort((a, b) => a.place - b.place)
    .map(({ line }) => line);
}

function Reply({
  message: { text, buttons, rows, medium, link, asksLocation, template },
  send,
}: {
  readonly message: Received;
  readonly send: Send;
}): JSX.Element {
  const choices = (how: string, all: readonly Choice[]): JSX.Element[] =>
    all.map((choice) => (
      <button key={choice.id} onClick={() => send({ do: how, choice })}>
        {choice.title} {choice.description && <small>{choice.description}</small>}
      </button>
    ));
  // WhatsApp makes an address in a text a link.
  const [signInUrl] = /^http\S+#sign-in=\w+$/m.exec(text) ?? [];
  const button = signInUrl ? { label: 'Open the link', url: signInUrl } : link;
  return (
    <div class="bubble">
      {medium && <SentMedium {...medium} />}
      <Chat text={text} />
      {template && (
        <small class="muted">
          Template {template.name}, {template.language}
        </small>
      )}
      {button && (
        <a class="link-button" href={button.url} target="_blank" rel="noreferrer">
          {button.label} ↗
        </a>
      )}
      {buttons.length > 0 && <div class="choices">{choices('tap', buttons)}</div>}
      {asksLocation && (
        <div class="choices">
          <button onClick={() => send({ do: 'send_location', text: A_PLACE })}>
            📍 Send location
          </button>
        </div>
      )}
      {rows.length > 0 && (
        <details class="choices">
          <summary>Open the list</summary>
          {choices('pick', rows)}
        </details>
      )}
    </div>
  );
}

export function Phone({
  state,
  phone,
  changed,
}: {
  readonly state: SimulatorState;
  readonly phone: string;
  readonly changed: () => void;
}): JSX.Element {
  const lines = chatOf(state, phone);
  const screen = useRef<HTMLDivElement>(null);
  const [text, setText] = useState('');
  const [error, setError] = useState<Error>();
  // Not held back while another is under way: a double tap is what this page is for.
  const send: Send = (what) =>
    void callSimulator({ ...what, phone }).then(() => {
      setError(undefined);
      changed();
    }, setError);
  const sendText = (how: 'say' | 'speak'): void => {
    if (text.trim()) send({ do: how, text });
    setText('');
  };
  const say = (event: SubmitEvent): void => {
    event.preventDefault();
    sendText('say');
  };
  const takeCaption = (): string => {
    setText('');
    return text;
  };
  const isTyping = state.typing.includes(phone);
  useLayoutEffect(
    () => screen.current?.scrollTo(0, screen.current.scrollHeight),
    [lines.length, phone, isTyping],
  );

  return (
    <div class="phone">
      <div class="screen" ref={screen} role="log" aria-label="Chat" tabIndex={0}>
        {lines.length === 0 && (
          <div class="hints">
            <span class="muted">Type a message, or try one:</span>
            {['help', ...(state.shop ? SHOP_HINTS : [])].map((hint) => (
              <button key={hint} onClick={() => send({ do: 'say', text: hint })}>
                {hint}
              </button>
            ))}
          </div>
        )}
        {lines.map((line, index) =>
          'to' in line ? (
            <Reply key={index} message={line} send={send} />
          ) : (
            <div key={index} class={line.isEcho ? 'bubble' : 'bubble mine'}>
              <span class="typed">{line.text}</span>
              {line.deliveries > 1 && <small>Delivered {line.deliveries} times</small>}
            </div>
          ),
        )}
        {isTyping && <div class="bubble muted">typing…</div>}
      </div>
      <Failure error={error} />
      <Attach takeCaption={takeCaption} send={send} />
      <form onSubmit={say}>
        <input
          aria-label="Message"
          placeholder="Message"
          dir="auto"
          autocomplete="off"
          maxLength={4096}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <button class="primary">Send</button>
        <button
          type="button"
          title="Send these words as a voice note"
          onClick={() => sendText('speak')}
        >
          Speak
        </button>
      </form>
    </div>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../../api/hooks.ts';
import { Field, submitting } from '../../ui/forms.tsx';
import { Section } from '../../ui/layout.tsx';
import { Failure } from '../../ui/states.tsx';
import { callSimulator } from './simulator-api.ts';

/** The business's own phone, whose messages Onceward learns of only by Meta's echo. */
export function BusinessApp({
  phone,
  changed,
}: {
  readonly phone: string;
  readonly changed: () => void;
}): JSX.Element {
  const [text, setText] = useState('');
  const write = useAction(async () => {
    await callSimulator({ do: 'echo', phone, text });
    setText('');
    changed();
  });
  return (
    <Section title="The WhatsApp Business app">
      <form class="answer" onSubmit={submitting(() => write.run())}>
        <Field label="What the business writes by hand" wide>
          <input
            required
            maxLength={4096}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </Field>
        <button>Write</button>
        <Failure error={write.error} />
      </form>
    </Section>
  );
}

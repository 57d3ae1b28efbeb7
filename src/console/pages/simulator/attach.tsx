import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface Props {
  /** What is in the message box, which becomes a file's caption. */
  readonly takeCaption: () => string;
  readonly send: (what: object) => void;
}

function Line({
  label,
  example,
  sent,
}: {
  readonly label: string;
  readonly example: string;
  readonly sent: (text: string) => void;
}): JSX.Element {
  const [text, setText] = useState('');
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    sent(text || example);
  };
  return (
    <form onSubmit={submit}>
      <input
        aria-label={label}
        placeholder={example}
        autocomplete="off"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button>{`Send ${label.toLowerCase()}`}</button>
    </form>
  );
}

export const A_PLACE = '-23.5614, -46.6566 Av. Paulista 1578';

/** Sends a photo, a document, a location or a cart. */
export function Attach({ takeCaption, send }: Props): JSX.Element {
  const sendFile = (input: HTMLInputElement): void => {
    const file = input.files?.[0];
    if (!file) return;
    const reader = new FileReader();
    reader.onload = () => {
      const base64 = (reader.result as string).replace(/^.*,/, '');
      send({ do: 'send_file', filename: file.name, base64, caption: takeCaption() });
      input.value = '';
    };
    reader.readAsDataURL(file);
  };
  return (
    <details class="attach">
      <summary>Attach a file, a location or a cart</summary>
      <input
        type="file"
        aria-label="Photo or document"
        onChange={(event) => sendFile(event.currentTarget)}
      />
      <Line
        label="Location"
        example={A_PLACE}
        sent={(text) => send({ do: 'send_location', text })}
      />
      <Line
        label="Cart"
        example="2 aspirin 4.00, 1 plaster 1.20"
        sent={(text) => send({ do: 'send_cart', text })}
      />
    </details>
  );
}

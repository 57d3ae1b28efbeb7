import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, withQuery } from '../../api/client.ts';
import { useLoad } from '../../api/hooks.ts';
import type { Command, Label } from '../../api/types.ts';
import { Section } from '../../ui/layout.tsx';
import { Failure, Loaded } from '../../ui/states.tsx';

/** Browsers draw these, and run nothing in them. */
const PREVIEWED = ['image/jpeg', 'image/png', 'image/webp'];
const KEEP_DOWNLOAD_MS = 60_000;

export async function dataUrlOf(path: string): Promise<string> {
  const blob = await (await call(path)).blob();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error('The image could not be read.'));
    reader.readAsDataURL(blob);
  });
}

export async function save(path: string): Promise<void> {
  const response = await call(path);
  const link = document.createElement('a');
  // With no type, so that it could not be opened as a page of this origin.
  const bytes = new Blob([await response.blob()], { type: 'application/octet-stream' });
  link.href = URL.createObjectURL(bytes);
  link.download =
    /filename="?([^";]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'file';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_DOWNLOAD_MS);
}

function Preview({ path, arg }: { readonly path: string; readonly arg: string }): JSX.Element {
  return (
    <Loaded of={useLoad(path, () => dataUrlOf(path))}>
      {(url) => <img class="preview" src={url} alt={`The image that was sent as ${arg}`} />}
    </Loaded>
  );
}

function SentFile({ id, of }: { readonly id: string; readonly of: Label }): JSX.Element {
  const [error, setError] = useState<Error>();
  const path = withQuery(`/v1/commands/${encodeURIComponent(id)}/file`, { arg: of.arg });
  return (
    <Section title={`File: ${of.arg}`}>
      {PREVIEWED.includes(of.details?.mime_type ?? '') && <Preview path={path} arg={of.arg} />}
      <p class="attachment">
        <span class="typed">{of.label}</span>
        <button onClick={() => void save(path).then(() => setError(undefined), setError)}>
          Download
        </button>
      </p>
      <Failure error={error} />
    </Section>
  );
}

function Place({ of }: { readonly of: Label }): JSX.Element {
  const [mlat = '', mlon = ''] = of.id.split(', ');
  return (
    <Section title={`Location: ${of.arg}`}>
      <p class="attachment">
        <span class="typed">{of.label}</span>
        <a
          href={withQuery('https://www.openstreetmap.org/', { mlat, mlon })}
          target="_blank"
          rel="noreferrer"
        >
          Open in OpenStreetMap
        </a>
      </p>
    </Section>
  );
}

/** The command's files and locations. */
export function Attachments({ command }: { readonly command: Command }): JSX.Element {
  return (
    <>
      {command.labels
        .filter(({ details }) => details)
        .map((label) =>
          label.details?.mime_type ? (
            <SentFile key={label.arg} id={command.command_id} of={label} />
          ) : (
            <Place key={label.arg} of={label} />
          ),
        )}
    </>
  );
}

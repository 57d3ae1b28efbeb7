import type { JSX } from 'preact';
import { useLoad } from '../../api/hooks.ts';
import { callSimulator, type Medium } from './simulator-api.ts';

/** An uploaded image is shown. Any other is a link, since the console loads nothing from other hosts. */
export function SentMedium({ type, url, filename, id }: Medium): JSX.Element {
  const { data } = useLoad(url, async () =>
    id ? callSimulator<{ url: string | null }>({ do: 'show_upload', id }) : undefined,
  );
  return (
    <a class={id ? 'medium uploaded' : 'medium'} href={url} target="_blank" rel="noreferrer">
      {data?.url ? (
        <img src={data.url} alt="The image that was sent" />
      ) : (
        `${type === 'image' ? 'Image' : 'Document'}: ${filename ?? url}`
      )}
    </a>
  );
}

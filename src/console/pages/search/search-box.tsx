import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { withQuery } from '../../api/client.ts';
import { addressOf } from '../../base-path.ts';
import { submitting } from '../../ui/forms.tsx';

/** The scopes that a search can find something with. */
export const SEARCH_SCOPES = ['commands:read', 'actors:read', 'evidence:read'];

export const searchAddress = (q: string): string => withQuery(addressOf('search'), { q });

function isTyping({ target }: Event): boolean {
  return (
    target instanceof HTMLElement &&
    (target.isContentEditable || target.closest('input, textarea, select, dialog') !== null)
  );
}

/** In the header of every page. The key `/` goes to it. */
export function SearchBox(): JSX.Element {
  const { path, query, route } = useLocation();
  const box = useRef<HTMLInputElement>(null);
  const searched = path === addressOf('search') ? (query.q ?? '') : '';
  useLayoutEffect(() => {
    if (box.current) box.current.value = searched;
  }, [path, searched]);
  useEffect(() => {
    const jump = (event: KeyboardEvent): void => {
      if (event.key !== '/' || event.ctrlKey || event.metaKey || isTyping(event)) return;
      event.preventDefault();
      box.current?.focus();
    };
    addEventListener('keydown', jump);
    return () => removeEventListener('keydown', jump);
  }, []);
  return (
    <form class="find" role="search" onSubmit={submitting(({ q }) => q && route(searchAddress(q)))}>
      <input
        ref={box}
        name="q"
        type="search"
        aria-label="Find anything"
        aria-keyshortcuts="/"
        placeholder="An order, name, phone, amount or id"
        autocomplete="off"
        maxLength={200}
      />
      <button>Find</button>
    </form>
  );
}

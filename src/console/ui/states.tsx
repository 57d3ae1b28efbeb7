import type { ComponentChildren, JSX } from 'preact';
import type { Load } from '../api/hooks.ts';

export function Empty({ children }: { readonly children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

interface NoticeProps {
  readonly tone: 'good' | 'warn' | 'bad' | 'info';
  readonly children: ComponentChildren;
}

export function Notice({ tone, children }: NoticeProps): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function Failure({
  error,
  retry,
}: {
  readonly error: Error | undefined;
  readonly retry?: () => void;
}): JSX.Element | null {
  if (!error) return null;
  return (
    <Notice tone="bad">
      {error.message}{' '}
      {retry && (
        <button class="link" onClick={retry}>
          Try again
        </button>
      )}
    </Notice>
  );
}

/** What was loaded, or that it is loading, or why it was not. */
export function Loaded<T>({
  of,
  children,
}: {
  readonly of: Load<T>;
  readonly children: (data: T) => ComponentChildren;
}): JSX.Element {
  return (
    <>
      <Failure error={of.error} retry={of.reload} />
      {of.data !== undefined
        ? children(of.data)
        : !of.error && (
            <p class="empty loading" role="status">
              Loading…
            </p>
          )}
    </>
  );
}

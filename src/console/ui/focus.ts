export function focusView(): void {
  document.querySelector<HTMLElement>('main h1')?.focus({ preventScroll: true });
}

/**
 * When the control that has the focus is taken away, a browser drops the focus on the page's body.
 * This hands it to the dialog or chat around that control, or else to the view's heading.
 */
export function keepFocus(): () => void {
  let trail: HTMLElement[] = [];
  const note = (event: Event): void => {
    trail = event.composedPath().filter((target) => target instanceof HTMLElement);
  };
  const observer = new MutationObserver(() => {
    if (trail[0]?.isConnected !== false || document.activeElement !== document.body) return;
    const around = trail.find((each) => each.isConnected && each.matches('dialog, [tabindex]'));
    if (around) (around.querySelector('input') ?? around).focus({ preventScroll: true });
    else focusView();
  });
  addEventListener('focusin', note);
  observer.observe(document.body, { childList: true, subtree: true });
  return () => {
    removeEventListener('focusin', note);
    observer.disconnect();
  };
}

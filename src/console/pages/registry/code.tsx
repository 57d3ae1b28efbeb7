import { yaml } from '@codemirror/lang-yaml';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorView } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Problem } from '../../api/types.ts';

interface Props {
  readonly name: string;
  readonly text: string;
  readonly problems: readonly Problem[];
  /** Each new value of it puts the cursor on its line. */
  readonly goTo: { readonly line: number } | undefined;
  readonly changed: (text: string) => void;
}

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)' },
});

const lineAt = ({ state: { doc } }: EditorView, line: number): { from: number; to: number } =>
  doc.line(Math.min(Math.max(line, 1), doc.lines));

/** One file in CodeMirror. Tab is left to move the focus, so that a keyboard is never trapped. */
export function Code({ name, text, problems, goTo, changed }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  const onChange = useRef(changed);
  onChange.current = changed;

  useLayoutEffect(() => {
    // In a shadow root its styles are adopted, not written into the page, which our CSP forbids.
    const root = host.current?.attachShadow({ mode: 'open' });
    // Or one keystroke would change every line of a file from Windows.
    const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
    const extensions = [
      basicSetup,
      yaml(),
      lintGutter(),
      THEME,
      EditorView.contentAttributes.of({ 'aria-label': name }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange.current(state.doc.sliceString(0, state.doc.length, lineEnd));
      }),
    ];
    view.current = new EditorView({ doc: text, extensions, parent: root, root });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor) return;
    const marks = problems.map(({ line, message, isWarning }) => {
      const { from, to } = lineAt(editor, line);
      return { from, to, message, severity: isWarning ? 'warning' : 'error' } as const;
    });
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [JSON.stringify(problems)]);

  useLayoutEffect(() => {
    if (!goTo || !view.current) return;
    view.current.dispatch({
      selection: { anchor: lineAt(view.current, goTo.line).from },
      scrollIntoView: true,
    });
    view.current.focus();
  }, [goTo]);

  return <div class="code" ref={host} />;
}

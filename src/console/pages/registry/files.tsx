import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../../api/hooks.ts';
import type { Files, Problem } from '../../api/types.ts';
import { Dialog, Field, type Fields } from '../../ui/forms.tsx';
import { Empty, Notice } from '../../ui/states.tsx';
import { Code } from './code.tsx';

interface Props {
  readonly files: Files;
  /** Changes whenever the texts were replaced from outside the editor. */
  readonly version: number;
  readonly problems: readonly Problem[];
  readonly changed: (files: Files) => void;
}

/** The files of a draft: a tab for each, the open one's text, and what is wrong with any. */
export function FileEditor({ files, version, problems, changed }: Props): JSX.Element {
  const names = Object.keys(files).sort();
  const [place, setPlace] = useState<{ file: string; line?: number }>();
  const [isAdding, setAdding] = useState(false);
  const open = place && place.file in files ? place.file : names[0];
  const add = useAction((_, { name = '' }: Fields) => {
    changed({ [name]: 'commands: []\n', ...files });
    setPlace({ file: name });
    setAdding(false);
    return Promise.resolve();
  });
  const remove = (): void =>
    changed(Object.fromEntries(Object.entries(files).filter(([name]) => name !== open)));

  return (
    <>
      <div class="heading">
        <div class="segments" role="group" aria-label="Files">
          {names.map((file) => (
            <button key={file} aria-pressed={file === open} onClick={() => setPlace({ file })}>
              {file}
            </button>
          ))}
        </div>
        <div class="actions">
          <button onClick={() => setAdding(true)}>Add a file…</button>
          {names.length > 1 && (
            <button onClick={() => confirm(`Remove ${open ?? ''} from this draft?`) && remove()}>
              Remove this file
            </button>
          )}
        </div>
      </div>
      {open === undefined ? (
        <Empty>The registry has no files yet.</Empty>
      ) : (
        <Code
          key={`${version}/${open}`}
          name={open}
          text={files[open] ?? ''}
          problems={problems.filter(({ file }) => file === open)}
          goTo={place?.line === undefined ? undefined : (place as { line: number })}
          changed={(text) => changed({ ...files, [open]: text })}
        />
      )}
      {problems.length > 0 && (
        <Notice tone={problems.every(({ isWarning }) => isWarning) ? 'warn' : 'bad'}>
          <ul>
            {problems.map(({ file, line, message }) => (
              <li key={`${file}${line}${message}`}>
                <button
                  class="link"
                  onClick={() => setPlace({ file, line })}
                >{`${file}:${line}`}</button>{' '}
                {message}
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {isAdding && (
        <Dialog
          title="Add a file"
          close={() => setAdding(false)}
          confirm={{ label: 'Add', action: add }}
        >
          <Field label="Name">
            <input
              name="name"
              required
              pattern="\w[\w\-\/]*\.(ya?ml|json)"
              placeholder="refunds.yaml"
            />
          </Field>
        </Dialog>
      )}
    </>
  );
}

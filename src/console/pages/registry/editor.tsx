import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { ApiError, request } from '../../api/client.ts';
import { useAction, useGet } from '../../api/hooks.ts';
import type { Check, Files, Problem, Registry } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Button, Dialog, type Fields } from '../../ui/forms.tsx';
import { View } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { rebased, conflictsIn, isEdited, saveDraft, savedDraft, type Draft } from './draft.ts';
import { FileEditor } from './files.tsx';
import { checkFiles, isPublishable, Review, TABS, TryPhrase } from './parts.tsx';

const PAUSE_MS = 400;

function trapsIn({ warnings, notices }: Check): Problem[] {
  return [...warnings, ...notices]
    .filter(({ code }) => code === 'yaml_trap')
    .map(({ about, message }) => {
      const [file = '', line] = about.split(':');
      return { file, line: Number(line), message, isWarning: true };
    });
}

/** What the service finds wrong, asked whenever the typing pauses. */
function useProblems(files: Files): readonly Problem[] {
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  useEffect(() => {
    let isWanted = Object.keys(files).length > 0;
    const ask = (): void =>
      // A failure here is shown when the draft is reviewed.
      void checkFiles(files).then(
        (check) => isWanted && setProblems([...check.problems, ...trapsIn(check)]),
        String,
      );
    const timer = setTimeout(() => isWanted && ask(), PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [files]);
  const clashes = conflictsIn(files);
  return clashes.length > 0 ? clashes : problems;
}

function Editing({ live }: { readonly live: Registry }): JSX.Element {
  const { tenant_id } = useSession();
  const [draft, setDraft] = useState<Draft>(
    () => savedDraft(tenant_id) ?? { base: live, files: live.files },
  );
  const [version, setVersion] = useState(0);
  const [news, setNews] = useState<{ tone: 'good' | 'info'; text: string }>();
  const [check, setCheck] = useState<Check>();
  const problems = useProblems(draft.files);
  // The typing goes on while an answer is awaited.
  const latest = useRef(draft);

  function edit(next: Draft): void {
    latest.current = next;
    setDraft(next);
    saveDraft(tenant_id, next);
  }
  function replace(next: Draft, told?: typeof news): void {
    edit(next);
    setVersion((count) => count + 1);
    setCheck(undefined);
    setNews(told);
  }
  function mergeLatest(theirs: Registry): void {
    const carried = rebased(latest.current, theirs);
    const text = isEdited(carried)
      ? `Someone published revision ${theirs.revision} meanwhile. Your edit is carried over to it, and is not published yet: review it again.`
      : `Revision ${theirs.revision} is live, and already has your edit.`;
    replace(carried, { tone: 'info', text });
  }

  async function checkLatest(): Promise<void> {
    const asked = latest.current;
    const checked = await checkFiles(asked.files);
    if (latest.current !== asked) return checkLatest();
    if (checked.revision === asked.base.revision) setCheck(checked);
    else mergeLatest(await request<Registry>('/v1/registry'));
  }

  const review = useAction(checkLatest);
  const publish = useAction<[Fields]>(async (key) => {
    const { base, files } = draft;
    try {
      const body = { expected_revision: base.revision, files };
      const { revision } = await request<Registry>('/v1/registry', { method: 'PUT', key, body });
      replace(
        { base: { revision, files }, files },
        { tone: 'good', text: `Revision ${revision} is live.` },
      );
    } catch (error) {
      if (!(error instanceof ApiError) || error.problem.code !== 'stale_revision') throw error;
      mergeLatest(error.problem.conflict_snapshot as Registry);
    }
  });
  const discard = (): void => {
    const base = live.revision > draft.base.revision ? live : draft.base;
    replace({ base, files: base.files });
  };

  return (
    <View
      title="Registry"
      tabs={TABS}
      badge={
        <span class="muted">{`${isEdited(draft) ? 'Unpublished edit of r' : 'R'}evision ${draft.base.revision}`}</span>
      }
      actions={
        isEdited(draft) && (
          <>
            <button onClick={() => confirm('Discard your edit?') && discard()}>Discard</button>
            <Button action={review} primary>
              Review and publish…
            </Button>
          </>
        )
      }
    >
      {news && <Notice tone={news.tone}>{news.text}</Notice>}
      <FileEditor
        files={draft.files}
        version={version}
        problems={problems}
        changed={(files) => edit({ ...draft, files })}
      />
      <TryPhrase files={draft.files} />
      {check && (
        <Dialog
          title={`Publish revision ${check.revision + 1}`}
          close={() => setCheck(undefined)}
          confirm={{
            label: check.warnings.length > 0 ? 'Publish anyway' : 'Publish',
            action: publish,
            isBarred: !isPublishable(check),
          }}
        >
          <Review check={check} />
        </Dialog>
      )}
    </View>
  );
}

export function Editor(): JSX.Element {
  const live = useGet<Registry>('/v1/registry');
  if (live.data) return <Editing live={live.data} />;
  return (
    <View title="Registry" tabs={TABS}>
      <Loaded of={live}>{() => null}</Loaded>
    </View>
  );
}

// Gives a command the file and the pin that are at hand.
import type { NeedsFetch } from '../../../engine/command/outcome.ts';
import { barred } from '../../../engine/command/rights/permissions.ts';
import { fileLabel, placeLabel } from '../../../engine/files/labels.ts';
import type { Label } from '../../../registry/args/labels.ts';
import { isAttached, type ArgValue, type FileSpec } from '../../../registry/args/spec.ts';
import { whyUnfit } from '../../../registry/args/types/file.ts';
import { placeAt } from '../../../registry/args/types/location.ts';
import type { Command } from '../../../registry/command.ts';
import type { AttachedFile } from '../../../whatsapp/inbound.ts';
import type { Args, Attached, Chat, Draft, Result } from '../../chat.ts';
import { missingFrom } from '../../draft.ts';
import { ask, withRemark } from '../../say/ask/argument.ts';
import { fileRefusal } from '../../say/attachments.ts';

type SoFar = Pick<Draft, 'args' | 'note' | 'labels' | 'messages'> & {
  readonly definition: Command;
};

/** The argument that a file or a pin would go to: the first of its type that is open, required ones first. */
export function openFor(
  definition: Command,
  args: Args,
  type: Attached['attachment']['type'],
): string | undefined {
  return [...missingFrom(definition, args), ...Object.keys(definition.args)].find(
    (name) => definition.args[name]?.type === type && !(name in args),
  );
}

/** The files and places that a draft has, for the same command put together from its words again. */
export function attachedIn(
  draft: Draft | undefined,
  { id, args: specs }: Command,
): Pick<Draft, 'args' | 'labels'> {
  if (draft?.command !== id) return { args: {} };
  const args = Object.entries(draft.args).filter(([name]) => isAttached(specs[name]));
  return { args: Object.fromEntries(args), labels: draft.labels?.filter((one) => one.details) };
}

function given<T extends SoFar>(
  chat: Chat,
  soFar: T,
  from: Attached,
  value: ArgValue,
  label: Label,
): T {
  const { args, labels = [], messages = [] } = soFar;
  const next = { ...soFar, args: { ...args, [label.arg]: value }, labels: [...labels, label] };
  // Only the sender knows whether an earlier message was meant for this command.
  return from.message === chat.incoming.id
    ? next
    : { ...next, messages: [...messages, from.message], assembled: true };
}

function fetching({ work, actor }: Chat, file: AttachedFile, spec: FileSpec): NeedsFetch {
  const from = { tenant_id: work.tenant.id, actor_id: actor.id };
  const { receiveFile } = work.engine;
  return {
    kind: 'needs_fetch',
    getsFile: true,
    fetch: async () => ({ kind: 'succeeded', result: await receiveFile(from, file, spec) }),
  };
}

function withPin<T extends SoFar>(chat: Chat, soFar: T): T {
  const from = chat.atHand?.find(({ attachment }) => attachment.type === 'location');
  const name = openFor(soFar.definition, soFar.args, 'location');
  if (from?.attachment.type !== 'location' || name === undefined) return soFar;
  const place = placeAt(from.attachment);
  return place ? given(chat, soFar, from, place, placeLabel(name, place, from.attachment)) : soFar;
}

/**
 * The command with what it can take, or what has to happen first. If the file cannot be had, it is asked
 * for, ahead of `missing`. It is fetched only for someone who may use the command.
 */
export function attach<T extends SoFar>(
  chat: Chat,
  asked: T,
  missing: readonly string[],
): { readonly kind: 'attached'; readonly asked: T } | Result {
  const soFar = withPin(chat, asked);
  const { definition } = soFar;
  const from = chat.atHand?.find(({ attachment }) => attachment.type === 'file');
  const name = openFor(definition, soFar.args, 'file') ?? '';
  const spec = definition.args[name];
  if (from?.attachment.type !== 'file' || spec?.type !== 'file')
    return { kind: 'attached', asked: soFar };

  const { work, origin, reader, file } = chat;
  const refusal = barred(work, origin.caller, definition);
  if (refusal) return refusal;
  if (!file) return fetching(chat, from.attachment, spec);
  // The registry may have been edited during the download.
  const why = 'refusal' in file ? file.refusal : whyUnfit(spec, file);
  if (!why && 'sha256' in file)
    return {
      kind: 'attached',
      asked: given(chat, soFar, from, file.sha256, fileLabel(name, file)),
    };
  const rest = missing.filter(
    (each) => each !== name && (each in asked.args || !(each in soFar.args)),
  );
  const question = ask(chat, definition, soFar, [name, ...rest]);
  return withRemark(fileRefusal(reader, spec, why ?? 'unavailable'), question);
}

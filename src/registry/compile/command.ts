import { digest } from '../../values/digest.ts';
import { storable } from '../../values/json.ts';
import type { Language } from '../../values/language.ts';
import { DAY, MINUTE, parseDuration, SECOND } from '../../values/time.ts';
import { isAttached } from '../args/spec.ts';
import type { Arg, Attachments, Command, Text } from '../command.ts';
import type { Declaration } from '../format/command.ts';
import { below, type Report } from '../problem.ts';
import { parsePhrase, type Phrase } from '../wording/phrase.ts';
import { compileArg, mapValues, translate } from './arg.ts';
import { compileSentences } from './examples.ts';
import { compileHttp, withoutDefaultOutcome } from './http.ts';
import { compileNextStep } from './next-steps.ts';
import { compileStepUp } from './step-up.ts';

type Args = Readonly<Record<string, Arg>>;

export const BUILT_IN = 'onceward';

function millisecondsOf(duration: string | undefined, otherwise: number): number {
  return parseDuration(duration ?? '') ?? otherwise;
}

function compilePhrases(sources: readonly string[], args: Args, report: Report): Phrase[] {
  return sources.flatMap((source, index) => {
    const phrase = parsePhrase(source);
    if ('problem' in phrase) {
      report([index], phrase.problem);
      return [];
    }
    const slots = phrase.parts.filter((part) => 'slot' in part);
    for (const { slot } of slots.filter((part) => isAttached(args[part.slot])))
      report([index], `{${slot}} is attached or asked for, and not typed; remove it here`);
    const unknown = slots.filter(({ slot }) => !Object.hasOwn(args, slot));
    for (const { slot } of unknown)
      report([index], `{${slot}} is not an argument; declare it under args`);
    return unknown.length > 0 ? [] : [phrase];
  });
}

function compileAttachments(
  declared: Declaration['reply_with'],
  text: (written: string | Text) => Text,
): Attachments | undefined {
  if (!declared) return undefined;
  const { image, document, link } = declared;
  const filename = document?.filename === undefined ? undefined : text(document.filename);
  const file = document && ({ type: 'document', url: text(document.url), filename } as const);
  return {
    medium: image === undefined ? file : { type: 'image', url: text(image) },
    link: link && { label: text(link.label), url: text(link.url) },
  };
}

/** Fills in a declaration's defaults, and reports the parts of it that cannot be read. */
export function compileCommand(declared: Declaration, language: Language, report: Report): Command {
  const { id, idempotency, http, phrases = [] } = declared;
  // These change nothing that a command does, so editing them must not outdate its open prompts.
  const { examples, payment, ...meaning } = declared;
  const [entity = '', action = ''] = id.split('.');
  const text = (written: string | Text): Text => translate<string>(written, language);
  const args = mapValues(declared.args, (arg, name) =>
    compileArg(name, arg, language, below(report, 'args', name)),
  );
  const outside = http ?? declared.effect;

  return {
    id,
    entity,
    action,
    builtIn: entity === BUILT_IN,
    digest: digest(storable(withoutDefaultOutcome(meaning))),

    summary: text(declared.summary),
    phrases: mapValues(translate<string[]>(phrases, language), (sources, each) =>
      compilePhrases(
        sources,
        args,
        below(report, 'phrases', ...(Array.isArray(phrases) ? [] : [each])),
      ),
    ),
    examples: compileSentences(examples, language, below(report, 'examples')),
    args,
    target: declared.target,

    scopes: declared.scopes,
    confirm: declared.confirm ?? (idempotency.class === 'I0' ? 'none' : 'simple'),
    stepUp:
      declared.step_up &&
      compileStepUp(declared.step_up, declared.handler, args, below(report, 'step_up')),

    class: idempotency.class,
    windowMs: millisecondsOf(idempotency.window, 30 * DAY),
    // Every I3 command is on the ledger, whether or not it says so.
    shields:
      idempotency.class === 'I3'
        ? [...new Set([...(idempotency.shield ?? []), 'S3' as const])].sort()
        : [],
    principal: idempotency.principal,
    untilTargetChanges: idempotency.until_target_changes,

    handler: declared.handler,
    outside: outside && {
      provider: outside.provider,
      timeoutMs: millisecondsOf(outside.timeout, 10 * SECOND),
      settleMs: millisecondsOf(outside.settle, MINUTE),
    },
    http: http && compileHttp(http),
    declaresOutcome: http?.outcome !== undefined,
    payment,
    undo: declared.undo,

    reply: declared.reply === undefined ? undefined : text(declared.reply),
    pendingReply: declared.pending_reply === undefined ? undefined : text(declared.pending_reply),
    replyWith: compileAttachments(declared.reply_with, text),
    pendingReplyWith: compileAttachments(declared.pending_reply_with, text),
    lists: mapValues(declared.lists, ({ item, empty, page_size, next }) => ({
      item: text(item),
      empty: empty === undefined ? undefined : text(empty),
      pageSize: page_size,
      next: next && compileNextStep(next, language),
    })),
    next: (declared.next ?? []).map((step) => compileNextStep(step, language)),
    facts: mapValues(declared.facts ?? {}, text),
    refusals: mapValues(declared.refusals, text),
  };
}

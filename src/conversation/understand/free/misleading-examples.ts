// Warns of sentences in a registry that chat would take for something else.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Notice } from '../../../registry/checks/notices.ts';
import type { Command } from '../../../registry/command.ts';
import { mapValues } from '../../../registry/compile/arg.ts';
import type { Registry } from '../../../registry/registry.ts';
import { languagesIn, type Language, type Translated } from '../../../values/language.ts';
import { hasPhrases } from '../../chat.ts';
import { interpret } from '../interpret.ts';
import { tidy } from '../tidy.ts';
import { sentenceKey, train } from './classifier/classifier.ts';

/** A classifier agrees with what it was taught, so each example is read by one trained without it. */
const FOLDS = 4;
/** Beyond this many, the trainings would hold up a check for too long, and are left out. */
const MOST_CROSS_CHECKED = 4000;
/** By how much another command's score must exceed that of the example's own. */
const FAR_AHEAD = 0.4;
const MOST_NOTICES = 100;

interface Listed {
  /** Null for one of `not_commands`. */
  readonly owner: Command | null;
  readonly text: string;
  readonly language: Language;
  readonly fold: number;
}

function listedIn(owner: Command | null, sentences: Translated<readonly string[]>): Listed[] {
  return languagesIn(sentences).flatMap((language) =>
    (sentences[language] ?? []).map((text, at) => ({ owner, text, language, fold: at % FOLDS })),
  );
}

function notice({ owner, text }: Listed, finding: string): Notice {
  const where = owner ? 'its example' : 'the not_commands sentence';
  return {
    code: 'misleading_example',
    about: owner?.id ?? 'registry',
    message: `${where} "${text}" ${finding}. Move, reword or remove it`,
  };
}

/** The command whose phrase takes the sentence before the classifier can see it. */
function takenByPhrase(registry: Registry, { text, language }: Listed): Command | undefined {
  const writer = { language, phone: null, today: '2000-01-01' };
  const { match } = interpret(registry, tidy(text).text, writer, true, () => true);
  if (match.kind !== 'matched') return undefined;
  return match.command.builtIn && 'topic' in match.args ? undefined : match.command;
}

function withoutFold(registry: Registry, fold: number): Registry {
  const commands = [...registry.commands].map(([id, command]): [string, Command] => {
    const examples = mapValues(command.examples, (list) =>
      list.filter((_, at) => at % FOLDS !== fold),
    );
    return [id, { ...command, examples }];
  });
  return { ...registry, commands: new Map(commands) };
}

async function crossCheck(registry: Registry, examples: readonly Listed[]): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const fold of new Set(examples.map((example) => example.fold))) {
    const classifier = await train(withoutFold(registry, fold));
    for (const example of examples.filter((each) => each.fold === fold)) {
      const scores = classifier.scores(example.text);
      const [best] = scores;
      const own = scores.find(({ command }) => command === example.owner?.id)?.score ?? 0;
      // An example that is merely unusual is the kind most worth having.
      if (best && best.score - own >= FAR_AHEAD)
        notices.push(notice(example, `reads as ${best.command}`));
      await nextTurn();
    }
  }
  return notices;
}

export async function misleadingExamples(registry: Registry): Promise<Notice[]> {
  const listed = [
    ...[...registry.commands.values()].flatMap((command) => listedIn(command, command.examples)),
    ...listedIn(null, registry.notCommands),
  ];
  const notices: Notice[] = [];
  const [owners, sound] = [new Map<string, Command | null>(), [] as Listed[]];
  for (const sentence of listed) {
    const { owner, text } = sentence;
    const [key, taker] = [sentenceKey(text), takenByPhrase(registry, sentence)];
    if (!owners.has(key)) owners.set(key, owner);
    const first = owners.get(key);
    if (taker && taker !== owner) notices.push(notice(sentence, `is a phrase of ${taker.id}`));
    else if (first !== owner)
      notices.push(notice(sentence, `is an example of ${first?.id ?? ''} too`));
    else if (owner && !hasPhrases(owner))
      notices.push(
        notice(sentence, 'is not used, since a command with no phrases is never started'),
      );
    else if (owner) sound.push(sentence);
    await nextTurn();
  }
  if (sound.length <= MOST_CROSS_CHECKED) notices.push(...(await crossCheck(registry, sound)));
  return notices.slice(0, MOST_NOTICES);
}

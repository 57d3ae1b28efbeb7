// The language model's part in a turn: the turn ends to ask it, and is taken again with its answer.
import type { NeedsFetch } from '../../../engine/command/outcome.ts';
import type { Chat } from '../../chat.ts';
import { readyClassifier } from '../../understand/free/classifier/trained.ts';
import type { Proposal, Wording } from '../../understand/free/guess.ts';
import { proposalIn } from '../../understand/free/model/proposal.ts';
import { questionFor } from '../../understand/free/model/question.ts';

/** `undefined` if chat is to go on without the model, or it has been asked already. */
export function askModel({ work, modelAnswer }: Chat, wording: Wording): NeedsFetch | undefined {
  const { languageModel } = work.engine;
  if (modelAnswer !== undefined || !languageModel?.isAvailable) return undefined;
  const classifier = readyClassifier(work);
  const question = classifier && questionFor(classifier, wording);
  if (!question) return undefined;
  return {
    kind: 'needs_fetch',
    asksModel: true,
    async fetch() {
      const completion = await languageModel.ask(question);
      return completion?.kind === 'completed'
        ? { kind: 'succeeded', result: completion.text }
        : undefined;
    },
  };
}

/** The answer is checked in the turn that acts on it, by the rights that the sender has then. */
export function modelProposal({ work, modelAnswer }: Chat, wording: Wording): Proposal | undefined {
  if (!modelAnswer) return undefined;
  const classifier = readyClassifier(work);
  return classifier && proposalIn(modelAnswer, wording, classifier.languages(wording.text));
}

import type { CallAnswer } from '../effects/provider.ts';
import type { NeedsFetch } from '../engine/command/outcome.ts';
import type { Received } from '../engine/command/received-file.ts';

/** What earlier tries of one message's turn brought. A read that the model proposed needs both. */
export interface Fetched {
  readonly messageId: string;
  readonly answer?: CallAnswer | undefined;
  readonly modelAnswer?: string;
  readonly file?: Received;
}

export async function fetchFor(
  { messageId, asksModel, getsFile, fetch }: NeedsFetch & { readonly messageId: string },
  earlier: Fetched | undefined,
): Promise<Fetched> {
  const kept = earlier?.messageId === messageId ? earlier : { messageId };
  const answer = await fetch();
  if (getsFile && answer?.kind === 'succeeded') return { ...kept, file: answer.result as Received };
  if (!asksModel) return { ...kept, answer };
  const text = answer?.kind === 'succeeded' ? answer.result : undefined;
  return { ...kept, modelAnswer: typeof text === 'string' ? text : '' };
}

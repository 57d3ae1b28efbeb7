// Tells an API caller why a command's choices led to no command.
import type { Unchosen } from '../../../engine/choose/choose.ts';
import { apiProblem } from '../../../registry/args/from-api.ts';
import type { Command } from '../../../registry/command.ts';
import { Problem, TRY_AGAIN } from '../../problem.ts';

export function choiceProblem({ args }: Command, unchosen: Unchosen): Problem {
  if (unchosen.kind === 'source_failed') {
    const detail = 'The source of a choice failed. This request did nothing; try again.';
    return new Problem(503, 'source_failed', detail, TRY_AGAIN);
  }
  if (unchosen.kind === 'out_of_bounds') {
    const { arg, problem } = unchosen;
    const problems = args[arg] ? [apiProblem(arg, args[arg], problem)] : [];
    const detail = `args.${arg}: ${problems[0]?.detail}`;
    return new Problem(422, 'invalid_arguments', detail, { fields: { problems } });
  }
  const { arg, by, given } = unchosen.mentions[unchosen.at] ?? {};
  const { options: candidates, hasMore } = unchosen.found;
  const about = { arg, [by === 'id' ? 'id' : 'search']: given };
  if (candidates.length === 0) {
    const detail = `args.${arg}: nothing that this person may choose has ${by === 'id' ? 'that id' : 'those words'}`;
    return new Problem(422, 'no_such_choice', detail, { fields: about });
  }
  const detail = `args.${arg}: the words fit several things; give the id of one of the candidates`;
  return new Problem(422, 'several_choices', detail, {
    fields: { ...about, candidates, has_more: hasMore },
  });
}

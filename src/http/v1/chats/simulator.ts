import { z } from 'zod';
import type { Answer } from '../../answer.ts';
import { Problem } from '../../problem.ts';
import { OPERATOR_ONLY, route, type Route } from '../../route.ts';

/** Performs an action on the stand-ins of `onceward dev`. */
export type Simulator = (action: unknown) => Promise<Answer>;

/**
 * Exists only under `dev`, outside the published API. It can send as anyone, so it needs the
 * operator's token.
 */
export function simulatorRoute(simulator: Simulator): Route {
  return route(
    {
      route: 'POST /v1/simulator',
      summary: 'Control the stand-ins',
      needs: OPERATOR_ONLY,
      body: z.unknown(),
      answers: {},
      isBulk: () => true,
    },
    async (_, { body }) => {
      const answer = await simulator(body);
      if (typeof answer.body === 'string')
        throw new Problem(answer.status, 'invalid_request', answer.body);
      return answer;
    },
  );
}

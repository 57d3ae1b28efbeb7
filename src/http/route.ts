// A route of the API is declared once. Its checks and its OpenAPI description both come from that.
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Engine } from '../engine/command/work.ts';
import { send, type Answer, type Download } from './answer.ts';
import type { Principal } from './auth.ts';
import { bodyOf, checked, ID } from './input.ts';

/** For `needs`: only the operator's token is accepted. */
export const OPERATOR_ONLY = 'operator';

/** For `needs`: any token that has at least one of the API's scopes. */
export const ANY_SCOPE = 'any';

/** For `needs`: only the secret of a sign-in link is accepted, which no other route takes. */
export const SIGN_IN_LINK = 'link';

export interface Contract<Query = unknown, Body = unknown> {
  /** A path names at most one thing, as `{id}`. */
  readonly route: `${'GET' | 'POST' | 'PUT' | 'DELETE'} /v1/${string}`;
  readonly summary: string;
  /** A scope, `OPERATOR_ONLY`, `ANY_SCOPE` or `SIGN_IN_LINK`. */
  readonly needs: string;
  /** Why a person's console session may not use it, if it may not. */
  readonly notForSessions?: string;
  readonly query?: z.ZodType<Query>;
  readonly body?: z.ZodType<Body>;
  /** By status: the schema of its JSON, or what its plain text holds. */
  readonly answers: Readonly<Record<number, z.ZodType | string>>;
  /** By status: the problem codes that are this route's own. */
  readonly refusals?: Readonly<Record<number, readonly string[]>>;
  /** Its body names a `command` to run. */
  readonly runsCommand?: boolean;
  /** Which of the two is the bytes of a file, and not JSON. */
  readonly bytesIn?: 'request' | 'answer';
  /** Whether a request may have a body of the bulk size. */
  readonly isBulk?: (request: Request) => boolean;
}

export interface Input<Query, Body> extends Principal {
  /** The `{id}` of the path. */
  readonly id: string;
  readonly query: Query;
  readonly body: Body;
}

export interface Exchange {
  readonly engine: Engine;
  readonly principal: Principal;
  readonly request: Request;
  readonly response: Response;
}

export interface Route {
  readonly contract: Contract;
  /** It needs an idempotency key. */
  readonly isKeyed: boolean;
  readonly serve: (exchange: Exchange) => Promise<void>;
}

const NOTHING = z.strictObject({});

export function inputOf<Query, Body>(
  contract: Contract<Query, Body>,
  { principal, request }: Exchange,
  json: unknown,
): Input<Query, Body> {
  return {
    ...principal,
    id: checked(ID, request.params.id ?? '-'),
    query: checked(contract.query ?? NOTHING, request.query) as Query,
    body: checked(contract.body ?? NOTHING, json) as Body,
  };
}

/** A route that reads, or whose change is the same however often it is made. */
export function route<Query, Body>(
  contract: Contract<Query, Body>,
  act: (engine: Engine, input: Input<Query, Body>) => Promise<Answer | Download> | Answer,
): Route {
  return {
    contract,
    isKeyed: false,
    async serve(exchange) {
      const input = inputOf(contract, exchange, bodyOf(exchange.request));
      await send(exchange.response, await act(exchange.engine, input));
    },
  };
}

// The OpenAPI document, made from the contracts that check the requests.
import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { VERSION } from '../store/version.ts';
import { partsOf, ROUTES } from './api.ts';
import { PROBLEM } from './problem.ts';
import { OPERATOR_ONLY, SIGN_IN_LINK, type Contract, type Route } from './route.ts';

type Schema = z.core.JSONSchema.JSONSchema;
type Codes = Readonly<Record<number, readonly string[]>>;

const OF_EVERY_ROUTE: Codes = {
  400: ['invalid_request'],
  401: ['unauthorized'],
  429: ['too_many_failures'],
  503: ['database_unavailable', 'handler_busy', 'secret_outdated'],
};
const OF_A_BODY: Codes = { 400: ['invalid_json', 'too_deep'], 413: ['body_too_large'] };
const OF_A_KEY: Codes = {
  400: ['missing_idempotency_key', 'invalid_idempotency_key'],
  403: ['beyond_rights'],
  409: ['key_reused_with_different_body', 'request_in_progress'],
  410: ['answer_erased'],
};

const KEY_HEADERS = [
  [
    'Idempotency-Key',
    'Makes the request safe to retry for 24 hours. This or X-Correlation-Id is required',
  ],
  ['X-Correlation-Id', 'The same, for 30 days'],
].map(([name, description]) => ({
  name,
  in: 'header',
  description,
  schema: { type: 'string', minLength: 1, maxLength: 255 },
}));

/** Turns schemas into JSON Schema, and gathers the named ones. */
class Schemas {
  readonly named: Record<string, unknown> = {};

  of(type: z.ZodType, io: 'input' | 'output'): Schema {
    const text = JSON.stringify(
      z.toJSONSchema(z.object({ it: type }), { io }),
      (name, value: unknown) =>
        // An answer may gain fields in a later release, and a client must not refuse it for that.
        io === 'output' && name === 'additionalProperties' && value === false ? undefined : value,
    );
    const { $defs, properties } = JSON.parse(
      text.replaceAll('#/$defs/', '#/components/schemas/'),
    ) as Schema;
    Object.assign(this.named, $defs);
    return properties?.it as Schema;
  }
}

function parametersOf({ contract, isKeyed }: Route, schemas: Schemas): object[] {
  const { properties = {}, required = [] } = contract.query
    ? schemas.of(contract.query, 'input')
    : {};
  return [
    ...(contract.route.includes('{id}')
      ? [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }]
      : []),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
    ...(isKeyed ? KEY_HEADERS : []),
  ];
}

function refusalsOf({ contract, isKeyed }: Route, schemas: Schemas): [string, object][] {
  const { route, needs, body, refusals = {} } = contract;
  const groups: (Codes | false)[] = [
    OF_EVERY_ROUTE,
    { 403: [needs === OPERATOR_ONLY ? 'operator_only' : 'missing_scope'] },
    contract.notForSessions !== undefined && { 403: ['token_only'] },
    route.includes('{id}') && { 404: ['not_found'] },
    body !== undefined && OF_A_BODY,
    isKeyed && OF_A_KEY,
    refusals,
  ];
  const codes = new Map<string, string[]>();
  for (const [status, more] of groups.flatMap((group) =>
    Object.entries<readonly string[]>(group || {}),
  ))
    codes.set(status, [...(codes.get(status) ?? []), ...more]);
  const content = { 'application/problem+json': { schema: schemas.of(PROBLEM, 'output') } };
  return [...codes].map(([status, all]) => [
    status,
    { description: all.map((code) => `\`${code}\``).join(', '), content },
  ]);
}

const BYTES = { '*/*': { schema: { type: 'string', format: 'binary' } } };

function answersOf({ answers, query, bytesIn }: Contract, schemas: Schemas): [string, object][] {
  const text = { schema: { type: 'string' } };
  const csv = query &&
    'format' in (schemas.of(query, 'input').properties ?? {}) && { 'text/csv': text };
  return Object.entries(answers).map(([status, answer]) => [
    status,
    typeof answer === 'string'
      ? { description: answer, content: bytesIn === 'answer' ? BYTES : { 'text/plain': text } }
      : {
          description: STATUS_CODES[status],
          content: { 'application/json': { schema: schemas.of(answer, 'output') }, ...csv },
        },
  ]);
}

function operationOf(route: Route, schemas: Schemas): object {
  const { summary, needs, body } = route.contract;
  const { method, path } = partsOf(route.contract);
  const words = path
    .split(/[/-]/)
    .slice(2)
    .map((word) => (word === '{id}' ? 'byId' : word));
  return {
    operationId:
      method + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(''),
    tags: words.slice(0, 1),
    summary,
    security: [{ bearer: [needs] }],
    parameters: parametersOf(route, schemas),
    requestBody: body && {
      required: true,
      content: { 'application/json': { schema: schemas.of(body, 'input') } },
    },
    ...(route.contract.bytesIn === 'request' && {
      requestBody: { required: true, content: BYTES },
    }),
    responses: Object.fromEntries([
      ...answersOf(route.contract, schemas),
      ...refusalsOf(route, schemas),
    ]),
  };
}

export function openApiDocument(): object {
  const schemas = new Schemas();
  const paths: Record<string, object> = {};
  for (const route of ROUTES) {
    const { method, path } = partsOf(route.contract);
    paths[path] = { ...paths[path], [method]: operationOf(route, schemas) };
  }
  const description = `Each operation names the scope that it needs. \`${OPERATOR_ONLY}\` means the operator's own token, and \`${SIGN_IN_LINK}\` the secret of a sign-in link.`;
  return {
    openapi: '3.1.0',
    info: { title: 'Onceward', version: VERSION, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url: '.' }],
    paths,
    components: {
      schemas: schemas.named,
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer', description } },
    },
  };
}

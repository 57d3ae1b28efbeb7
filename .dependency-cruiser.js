/** The folders of `src/`, top row first. A folder imports only from the rows below its own. */
const ROWS = [
  ['cli', 'testing', 'shop'],
  ['index.ts', 'orm'],
  ['app'],
  ['http'],
  ['workers'],
  ['inbox'],
  ['conversation', 'reconciliation'],
  ['reports'],
  ['outbox', 'people', 'admin'],
  ['engine'],
  ['language-model'],
  ['effects', 'access', 'registry'],
  ['evidence', 'whatsapp'],
  ['keys'],
  ['sheets'],
  ['protocol', 'store', 'scheduling', 'network'],
  ['values'],
];

/** These speak to the product over HTTP alone. Only the CLI and the testbed may start the simulator. */
const APART = ['simulator', 'console'];

/** The stages share a row, so none can import another. */
const ENGINE_ROWS = [
  ['api-command.ts'],
  ['choose'],
  ['stages.ts'],
  ['admit', 'confirm', 'execute', 'settle', 'recover'],
  ['files'],
  ['handlers'],
  ['notify'],
  ['command'],
  ['handler-api.ts'],
];

const CONVERSATION_ROWS = [
  ['respond.ts'],
  ['takeover'],
  ['act'],
  ['understand', 'say'],
  ['draft.ts'],
  ['chat.ts'],
  ['languages'],
];

/** The files that hold a stage. Not even a file in the same folder may call one. */
const STAGES =
  '^src/engine/(admit/(admit|replay)|confirm/(prompt|step-up|recheck|ask-again)|execute/execute|recover/recover)\\.ts$';

const within = (root, names) => `^${root}/(${names.join('|')})(/|$)`;

const mayImport = (root, name, allowed) => ({
  name: `${root}/${name} imports downwards`,
  severity: 'error',
  from: { path: within(root, [name]) },
  to: { path: `^${root}/`, pathNot: within(root, [name, ...allowed]) },
});

function allowedFor(name, below) {
  if (name === 'shop') return ['index.ts'];
  return ROWS[0].includes(name) ? [...below, 'simulator'] : below;
}

const rulesOf = (root, rows, apart = []) => [
  ...rows.flatMap((names, row) =>
    names.map((name) => mayImport(root, name, allowedFor(name, rows.slice(row + 1).flat()))),
  ),
  ...apart.map((name) => mayImport(root, name, [])),
  {
    name: `everything in ${root} has a row`,
    severity: 'error',
    from: { path: `^${root}/`, pathNot: within(root, [...rows.flat(), ...apart]) },
    to: {},
  },
];

export default {
  forbidden: [
    ...rulesOf('src', ROWS, APART),
    ...rulesOf('src/engine', ENGINE_ROWS),
    ...rulesOf('src/conversation', CONVERSATION_ROWS),
    {
      name: 'only stages.ts calls a stage',
      severity: 'error',
      from: { pathNot: '^src/engine/stages\\.ts$' },
      to: { path: STAGES, dependencyTypesNot: ['type-only'] },
    },
    { name: 'no cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
  },
};

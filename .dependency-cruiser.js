/** The house, top row first. A folder imports only from the rows below its own. */
const ROWS = [
  ['cli', 'testing', 'shop'],
  ['index.ts'],
  ['app'],
  ['http'],
  ['delivery'],
  ['conversation'],
  ['engine'],
  ['effects', 'access', 'registry'],
  ['evidence', 'whatsapp'],
  ['protocol', 'store'],
];

/** These speak to the product over HTTP alone. Only the CLI and the testbed may start the simulator. */
const APART = ['simulator', 'console'];

const within = (names) => `^src/(${names.join('|')})(/|$)`;

const mayImport = (name, allowed) => ({
  name: `${name}-imports-downwards`,
  severity: 'error',
  from: { path: within([name]) },
  to: { path: '^src/', pathNot: within([name, ...allowed]) },
});

function allowedFor(name, row) {
  const below = ROWS.slice(row + 1).flat();
  if (name === 'shop') return ['index.ts'];
  return row === 0 ? [...below, 'simulator'] : below;
}

export default {
  forbidden: [
    ...ROWS.flatMap((names, row) => names.map((name) => mayImport(name, allowedFor(name, row)))),
    ...APART.map((name) => mayImport(name, [])),
    {
      name: 'every-folder-has-a-row',
      severity: 'error',
      from: { path: '^src/', pathNot: within([...ROWS.flat(), ...APART]) },
      to: {},
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: 'node_modules',
    exclude: '^src/store/generated',
    tsPreCompilationDeps: true,
  },
};

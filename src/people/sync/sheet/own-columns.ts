// A file whose columns are the fields of a sync.
import { BUILT_IN_NAMES } from '../../../registry/languages/names.ts';
import { fold } from '../../../registry/wording/words.ts';
import type { Table } from '../../../sheets/table.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { problemOfRow, type Row, type Sheet } from './sheet.ts';

/** Each field, with the headings that stand for it once case, accents and punctuation are gone. */
const HEADINGS = {
  source_id: ['sourceid', 'id'],
  source_version: ['sourceversion', 'version', 'versao'],
  phone: ['phone', 'phonenumber', 'mobile', 'whatsapp', 'telefone', 'telefono', 'celular'],
  user_id: ['userid'],
  name: ['name', 'fullname', 'nome', 'nombre'],
  roles: ['roles', 'role', 'papeis', 'papel', 'rol'],
  language: ['language', 'idioma'],
  active: ['active', 'ativo', 'activo'],
};
type Field = keyof typeof HEADINGS;
const FIELDS = Object.keys(HEADINGS) as Field[];

const YES = ['true', 'yes', 'y', '1', 'sim', 'si', 'verdadeiro', 'verdadero'];
const NO = ['false', 'no', 'n', '0', 'nao', 'falso'];
const LANGUAGES = new Map(
  Object.entries(BUILT_IN_NAMES).flatMap(([tag, names]) =>
    [tag, ...names].map((name) => [fold(name), tag] as const),
  ),
);

function fieldOf(heading: string): Field | undefined {
  const bare = fold(heading).replace(/[^a-z]/g, '');
  return FIELDS.find((field) => HEADINGS[field].includes(bare));
}

export function isOwnHeader(cells: readonly string[]): boolean {
  return new Set(cells.map(fieldOf).filter(Boolean)).size >= 2;
}

export function namesSourceId(cells: readonly string[]): boolean {
  return cells.some((cell) => fieldOf(cell) === 'source_id');
}

function itemOf(cells: Partial<Record<Field, string>>): { item: object } | { problem: string } {
  const {
    source_id,
    source_version: version,
    phone,
    user_id,
    name,
    roles = '',
    language,
    active,
  } = cells;
  if (version && !/^\d{1,15}([.,]00?)?$/.test(version))
    return { problem: `source_version: ${version} is not a whole number in plain digits` };
  const isActive = active ? YES.includes(fold(active)) : undefined;
  if (active && !isActive && !NO.includes(fold(active)))
    return { problem: `active: write yes or no, not ${active}` };
  const item = {
    source_id,
    source_version: version ? parseInt(version, 10) : undefined,
    phone,
    user_id,
    name,
    roles: roles
      .toLowerCase()
      .split(/[\s,;|]+/)
      .filter(Boolean),
    language: language && (LANGUAGES.get(fold(language).replace(/[-_].*/, '')) ?? language),
    active: isActive,
  };
  return { item };
}

function checkHeader(fields: readonly (Field | undefined)[], where: string): void {
  const twice = fields.find((field, index) => field && fields.indexOf(field) < index);
  const missing = [['source_id'], ['phone', 'user_id'], ['roles']].find(
    (any) => !any.some((field) => fields.includes(field as Field)),
  );
  if (twice)
    throw new ExplainedError(`${where}: two columns stand for ${twice}; rename or remove one.`);
  if (missing)
    throw new ExplainedError(
      `${where}: the header has no column ${missing.join(' or ')}; add it, or rename yours. The file needs source_id (your own id for each person), phone or user_id, and roles.`,
    );
}

export function peopleIn(table: Table, file: string): Sheet {
  const headings = table.header.cells;
  const fields = headings.map(fieldOf);
  checkHeader(fields, `${file}:${table.header.line}`);

  const needed = fields.findLastIndex((field) => field === 'roles' || field === 'active') + 1;
  const firstLines = new Map<string, number>();
  const rows = table.rows.map((row): Row => {
    const { line, cells: record } = row;
    const problem = problemOfRow(table, row, (column) => fields[column] !== undefined, needed);
    if (problem) return { line, problem };
    const cells = fields.flatMap((field, index) =>
      field && record[index] ? [[field, record[index]] as const] : [],
    );
    const named: Partial<Record<Field, string>> = Object.fromEntries(cells);
    // With no version to order them, the later row would take over the earlier one's person.
    const { source_id: id, source_version: version } = named;
    const first = id && !version ? firstLines.get(id) : undefined;
    if (first)
      return { line, problem: `source_id: line ${first} has it too; keep one row for each person` };
    if (id) firstLines.set(id, line);
    return { line, ...itemOf(named) };
  });
  return {
    rows,
    ignored: headings.filter((heading, index) => heading && !fields[index]),
    notes: [],
  };
}

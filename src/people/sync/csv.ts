// People, from CSV as spreadsheets save it.
import { CsvError, parse, type Info } from 'csv-parse/sync';
import { BUILT_IN_NAMES } from '../../registry/languages/names.ts';
import { fold } from '../../registry/words.ts';
import { ExplainedError } from '../../store/explained-error.ts';

/** A row as an item of the API, or why it cannot be one. */
export type Row = { readonly line: number } & (
  { readonly item: object } | { readonly problem: string }
);

export interface Sheet {
  readonly rows: readonly Row[];
  /** The headings that mean nothing to us. */
  readonly ignored: readonly string[];
}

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

const DELIMITERS = [',', ';', '\t', '|'];
const HEADER_WITHIN = 30;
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

/** The first line that names two fields, under the delimiter that parts them. A title may stand above it. */
function findHeader(text: string): { index: number; delimiter: string } | undefined {
  for (const [index, line] of text.split('\n', HEADER_WITHIN).entries()) {
    const delimiter = DELIMITERS.find(
      (each) => new Set(line.split(each).map(fieldOf).filter(Boolean)).size >= 2,
    );
    if (delimiter) return { index, delimiter };
  }
  return undefined;
}

/** Without the `'` or `="…"` by which people keep a spreadsheet from taking text for a number. */
function plain(cell: string): string {
  return cell
    .replace(/[\0\p{Cf}](?<!\u200d|\u200c)/gu, '')
    .trim()
    .replace(/^="(.*)"$|^'(?=[+\d])/, '$1');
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
    throw new ExplainedError(`${where}: the header has no column ${missing.join(' or ')}; add it.`);
}

function recordsOf(
  text: string,
  delimiter: string,
  file: string,
): { record: string[]; line: number }[] {
  try {
    const options = {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      info: true,
    };
    const parsed = parse(text, options) as unknown as { record: string[]; info: Info }[];
    return parsed.map(({ record }, index) => ({
      record: record.map(plain),
      line: (parsed[index - 1]?.info.lines ?? 0) + 1,
    }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new ExplainedError(`${file}: ${error.message}. Nothing was imported.`);
  }
}

/** A quote that is left open runs on to the next, and the row ends with the roles of a later one. */
function holdsRows(cell: string, delimiter: string, columns: number): boolean {
  return cell.includes('\n') && cell.split(delimiter).length >= columns;
}

export function readSheet(text: string, file: string): Sheet {
  if (text.startsWith('PK\x03\x04'))
    throw new ExplainedError(`${file} is a workbook. Save it as CSV.`);
  const found = findHeader(text);
  if (!found)
    throw new ExplainedError(
      `${file} has no header. Name the columns source_id, phone and roles, and any of ${FIELDS.slice(
        1,
      )
        .filter((field) => !['phone', 'roles'].includes(field))
        .join(', ')}.`,
    );
  // What stands above the header is blanked, so that lines keep their numbers and no quote in it matters.
  const body = text
    .split('\n')
    .map((line, index) => (index < found.index ? '' : line))
    .join('\n');
  const [header, ...records] = recordsOf(body, found.delimiter, file).filter(({ record }) =>
    record.some(Boolean),
  );
  const headings = header?.record ?? [];
  const fields = headings.map(fieldOf);
  checkHeader(fields, `${file}:${found.index + 1}`);

  const needed = fields.findLastIndex((field) => field === 'roles' || field === 'active') + 1;
  const firstLines = new Map<string, number>();
  const rows = records.map(({ record, line }): Row => {
    // A column that is not read may rightly hold anything, such as an address.
    const suspects = record.filter((cell, index) => fields[index] ?? cell.includes('"'));
    if (suspects.some((cell) => holdsRows(cell, found.delimiter, headings.length)))
      return { line, problem: 'a quote here takes in the rows below it; close or remove it' };
    // A cell too many or too few may have moved the roles into another column, or cut them off.
    if (record.slice(headings.length).some(Boolean) || record.length < needed)
      return {
        line,
        problem: `it has ${record.length} cell${record.length === 1 ? '' : 's'}, and the header ${headings.length}; put a cell that holds ${JSON.stringify(found.delimiter)} in quotes`,
      };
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
  return { rows, ignored: headings.filter((heading, index) => heading && !fields[index]) };
}

// The "Google CSV" of Google Contacts. Its older layout has Name, Given Name, Group Membership and
// Phone 1 - Type. The newer has First Name, Labels and Phone 1 - Label. Neither has ids or roles.
import { fold } from '../../../registry/wording/words.ts';
import type { Table, TableRow } from '../../../sheets/table.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { problemOfRow, type Row, type Sheet } from './sheet.ts';

export interface ContactChoices {
  /** Only the contacts that have it are read. */
  readonly label?: string | undefined;
  /** Each contact gains these. A label gives none: "Admin" in an address book is no decision. */
  readonly roles?: readonly string[] | undefined;
}

/** The ways to get a name, best first. */
const NAMES = [
  ['name'],
  ['firstname', 'givenname', 'middlename', 'additionalname', 'lastname', 'familyname'],
  ['fileas'],
  ['nickname'],
  ['organizationname', 'organization1name'],
];
const LABELS = ['labels', 'groupmembership'];
const PHONE = /^phone(\d+)(value|type|label)$/;
/** The kinds of number that WhatsApp is likely to be on, best first. */
const PHONE_KINDS = [/whats/, /mobile|cell|celular|movil|movel|portable/, /^(?!.*(fax|pager))/];

const bare = (heading: string): string => fold(heading).replace(/[^a-z\d]/g, '');

export function isContactsHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => bare(cell) === 'phone1value');
}

/** Google joins the values that share a cell. */
function valuesIn(cell: string): string[] {
  return cell
    .split(':::')
    .map((value) => value.trim())
    .filter(Boolean);
}

export function contactsIn(table: Table, file: string, { label, roles }: ContactChoices): Sheet {
  const headings = table.header.cells.map(bare);
  const cell = ({ cells }: TableRow, heading: string): string =>
    cells[headings.indexOf(heading)] ?? '';
  const isRead = headings.map((each) => PHONE.test(each) || [NAMES, LABELS].flat(2).includes(each));
  const slots = headings.flatMap((heading) => /^(phone\d+)value$/.exec(heading)?.[1] ?? []);

  /** Google's own labels begin with a star: `* myContacts`, `* starred`. */
  const labelsOf = (row: TableRow): string[] =>
    LABELS.flatMap((each) => valuesIn(cell(row, each))).filter((each) => !each.startsWith('* '));

  function phonesOf(row: TableRow): string[] {
    const all = slots.flatMap((slot) => {
      const kind = fold(cell(row, `${slot}label`) + cell(row, `${slot}type`));
      return valuesIn(cell(row, `${slot}value`)).map((phone) => ({ kind, phone }));
    });
    const byKind = PHONE_KINDS.map((wanted) => all.filter(({ kind }) => wanted.test(kind)));
    return byKind.find(({ length }) => length > 0)?.map(({ phone }) => phone) ?? [];
  }

  function rowOf(row: TableRow): Row | undefined {
    const { line } = row;
    const problem = problemOfRow(table, row, (column) => isRead[column] ?? false, 0);
    if (problem) return { line, problem };
    const phones = phonesOf(row);
    if (phones.length === 0) return undefined;
    const names = NAMES.map((parts) => parts.map((part) => cell(row, part)).filter(Boolean));
    const name = names.find(({ length }) => length > 0)?.join(' ');
    const item = { phone: phones[0], name, add_roles: roles ?? [] };
    // A phone's address book often has one number twice, with and without its country code.
    const endings = new Set(phones.map((phone) => phone.replace(/\D/g, '').slice(-8)));
    if (endings.size > 1)
      return { line, item, remark: 'phone: the contact has several, and the first is read' };
    return { line, item: { ...item, phone: phones.find((one) => one.includes('+')) ?? phones[0] } };
  }

  const labels = [...new Set(table.rows.flatMap(labelsOf))].sort();
  const chosen = table.rows.filter(
    (row) => label === undefined || labelsOf(row).some((each) => fold(each) === fold(label)),
  );
  if (label !== undefined && chosen.length === 0)
    throw new ExplainedError(
      `No contact in ${file} has the label ${label}. Its labels are: ${labels.join(', ') || 'none'}.`,
    );
  const rows = chosen.flatMap((row) => rowOf(row) ?? []);
  const phoneless = chosen.length - rows.length;
  return {
    rows,
    labels,
    // Most of its many columns are empty.
    ignored: table.header.cells.filter(
      (heading, column) => heading && !isRead[column] && chosen.some(({ cells }) => cells[column]),
    ),
    notes: phoneless > 0 ? [`Contacts with no phone are left out: ${phoneless}`] : [],
  };
}

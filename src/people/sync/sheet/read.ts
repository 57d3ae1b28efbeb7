// People, from a CSV or a workbook.
import { readTable } from '../../../sheets/read.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { contactsIn, isContactsHeader, type ContactChoices } from './google-contacts.ts';
import { isOwnHeader, namesSourceId, peopleIn } from './own-columns.ts';
import type { Sheet } from './sheet.ts';

export interface SheetOptions extends ContactChoices {
  readonly file: string;
  readonly maxRows: number;
}

export async function readSheet(bytes: Uint8Array, options: SheetOptions): Promise<Sheet> {
  const { file, maxRows, label, roles } = options;
  const isHeader = (cells: readonly string[]): boolean =>
    isOwnHeader(cells) || isContactsHeader(cells);
  const table = await readTable(bytes, { file, maxRows, isHeader });
  if (!table)
    throw new ExplainedError(
      `${file} has no header. Name the columns source_id, phone and roles, and any of source_version, user_id, name, language, active. From Google Contacts, export as "Google CSV".`,
    );
  const isContacts = isContactsHeader(table.header.cells) && !namesSourceId(table.header.cells);
  if (!isContacts && (label !== undefined || roles !== undefined))
    throw new ExplainedError(
      `A label and roles are chosen only for a file of Google Contacts, which ${file} is not. Give each person's roles in a column named roles.`,
    );
  const sheet = isContacts ? contactsIn(table, file, options) : peopleIn(table, file);
  if (!table.sheet?.others.length) return sheet;
  const note = `Only the sheet ${table.sheet.name} is read. Save each of these as a file of its own: ${table.sheet.others.join(', ')}`;
  return { ...sheet, notes: [note, ...sheet.notes] };
}

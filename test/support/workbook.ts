// Writes an .xlsx as a spreadsheet does, with texts in a shared table.
import { strToU8, zipSync } from 'fflate';

/** A text, a number, or what follows a cell's address in the XML. Style 1 is a date. */
export type WorkbookCell = string | number | null | { readonly xml: string };

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** A sheet whose name begins with a dot is hidden. */
export function workbook(sheets: Record<string, readonly (readonly WorkbookCell[])[]>): Buffer {
  const texts: string[] = [];
  const rest = (cell: WorkbookCell): string => {
    if (cell === null) return '/>';
    if (typeof cell === 'object') return `${cell.xml}</c>`;
    if (typeof cell === 'number') return `><v>${cell}</v></c>`;
    const text = cell.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    return `t="s"><v>${texts.push(`<si><t xml:space="preserve">${text}</t></si>`) - 1}</v></c>`;
  };
  const rowOf = (cells: readonly WorkbookCell[], index: number): string =>
    `<row r="${index + 1}">${cells.map((cell, column) => `<c r="${String.fromCharCode(65 + column)}${index + 1}" ${rest(cell)}`).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      Object.values(sheets).map((rows, n) => [
        `xl/worksheets/sheet${n}.xml`,
        `<worksheet ${MAIN}><sheetData>${rows.map(rowOf).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${names.map((name, n) => `<sheet name="${name}" sheetId="${n + 1}"${name.startsWith('.') ? ' state="hidden"' : ''} r:id="rId${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="rId${n}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${texts.join('')}</sst>`,
  };
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)] as const);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level: 1 }));
}

// A workbook of one sheet (ECMA-376), made as it is sent. Text is inline, so nothing is held back,
// and no cell is ever a formula. A zip ends with its directory, so one that broke off does not open.
import { ExplainedError } from '../store/explained-error.ts';
import { fitsNumber, type Column, type RowBatches } from './write.ts';

/** Below Excel's 1,048,576, and few enough to stay within a zip's 4 GB. */
export const MOST_WORKBOOK_ROWS = 1_000_000;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats';

const NUMBER_FORMATS = ['yyyy\\-mm\\-dd', '0', '0.0', '0.00', '0.000', '0.0000'];
/** Places in `cellXfs`. A number's is `number` plus its decimals. */
const STYLE = { heading: 1, text: 2, date: 3, number: 4 };
const FIRST_OWN_FORMAT = 164;
const DAYS_BEFORE_1970 = 25_569;

const STYLES = `<styleSheet ${MAIN}>
<numFmts>${NUMBER_FORMATS.map((code, i) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + i}" formatCode="${code}"/>`).join('')}</numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs><xf numFmtId="0" fontId="0"/></cellStyleXfs>
<cellXfs><xf numFmtId="0" fontId="0" xfId="0"/><xf numFmtId="0" fontId="1" xfId="0" applyFont="1"/>
<xf numFmtId="49" fontId="0" xfId="0" applyNumberFormat="1" quotePrefix="1"/>
${NUMBER_FORMATS.map((_, i) => `<xf numFmtId="${FIRST_OWN_FORMAT + i}" fontId="0" xfId="0" applyNumberFormat="1"/>`).join('')}</cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

function relations(targets: Readonly<Record<string, string>>): string {
  const each = Object.entries(targets).map(
    ([type, target], i) =>
      `<Relationship Id="rId${i + 1}" Type="${RELATION}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

const fixedParts = (name: string): Record<string, string> => ({
  '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="${TYPE}-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${TYPE}-officedocument.spreadsheetml.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}-officedocument.spreadsheetml.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${TYPE}-officedocument.spreadsheetml.styles+xml"/>
</Types>`,
  '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets><sheet name="${name}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': relations({
    worksheet: 'worksheets/sheet1.xml',
    styles: 'styles.xml',
  }),
  'xl/styles.xml': STYLES,
});

function letters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : letters(Math.floor(column / 26) - 1) + last;
}

/** XML can hold no control character. Excel reads `_x0041_` as `A`, unless an unseen joiner parts it. */
function escaped(text: string): string {
  return text
    .replace(/(?![\n\t])[\p{Cc}\uFFFE\uFFFF]/gu, ' ')
    .replace(/_(?=x[\da-f]{4}_)/gi, '_\u2060')
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function textCell(address: string, text: string, style: number): string {
  return `<c r="${address}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

function cell(address: string, text: string, kind: Column['kind']): string {
  if (kind === 'date')
    return `<c r="${address}" s="${STYLE.date}"><v>${Date.parse(text) / 86_400_000 + DAYS_BEFORE_1970}</v></c>`;
  if (kind !== 'number' || !fitsNumber(text)) return textCell(address, text, STYLE.text);
  const decimals = Math.min(text.split('.')[1]?.length ?? 0, 4);
  return `<c r="${address}" s="${STYLE.number + decimals}"><v>${text}</v></c>`;
}

async function* sheetXml(columns: readonly Column[], batches: RowBatches): AsyncGenerator<string> {
  const widths = columns.map(
    ({ width }, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`,
  );
  const headings = columns.map(({ name }, i) => textCell(`${letters(i)}1`, name, STYLE.heading));
  yield `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`;
  yield `<cols>${widths.join('')}</cols><sheetData><row r="1">${headings.join('')}</row>`;
  let line = 1;
  const rowXml = (row: readonly (string | null)[]): string => {
    if (line++ > MOST_WORKBOOK_ROWS) throw new RangeError('There are too many rows for a workbook');
    const cells = row.map((text, i) =>
      text ? cell(`${letters(i)}${line}`, text, columns[i]?.kind) : '',
    );
    return `<row r="${line}">${cells.join('')}</row>`;
  };
  for await (const rows of batches) yield rows.map(rowXml).join('');
  yield `</sheetData><autoFilter ref="A1:${letters(columns.length - 1)}${line}"/></worksheet>`;
}

/** Resolves once its library is loaded, so that a lack of it is known before anything is sent. */
export async function writeXlsx(
  sheetName: string,
  columns: readonly Column[],
  batches: RowBatches,
): Promise<AsyncIterable<Uint8Array>> {
  const { Zip, ZipDeflate } = await import('fflate').catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new ExplainedError(
      'Writing a workbook needs an optional package: run "npm install fflate", or ask for CSV.',
    );
  });

  async function* chunks(): AsyncGenerator<Uint8Array> {
    const packed: Uint8Array[] = [];
    const zip = new Zip((error, chunk) => {
      if (error) throw error;
      packed.push(chunk);
    });
    const part = (name: string): InstanceType<typeof ZipDeflate> => {
      const file = new ZipDeflate(name, { level: 1 });
      zip.add(file);
      return file;
    };
    for (const [name, xml] of Object.entries(fixedParts(sheetName)))
      part(name).push(Buffer.from(XML + xml), true);
    const sheet = part('xl/worksheets/sheet1.xml');
    for await (const xml of sheetXml(columns, batches)) {
      sheet.push(Buffer.from(xml));
      yield Buffer.concat(packed.splice(0));
    }
    sheet.push(new Uint8Array(), true);
    zip.end();
    yield Buffer.concat(packed);
  }
  return chunks();
}

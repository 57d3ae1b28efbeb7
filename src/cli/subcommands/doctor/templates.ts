// Holds the notice and the registry's templates against Meta's list. Serving works without them, so all is a warning.
import type { Settings } from '../../../app/settings/schema.ts';
import type { Registry } from '../../../registry/registry.ts';
import { isList, valueAt, type Json } from '../../../values/json.ts';
import { plainText } from '../../../values/template.ts';
import { ROOM_FOR_VALUES, templateLanguage } from '../../../whatsapp/template.ts';
import { count } from '../../shared/output.ts';
import { ok, skipped, warning, type Verdict } from './finding.ts';
import { get } from './services.ts';

const FIELDS = 'name,language,status,category,components';
const MOST_PAGES = 250;
const SLOT = /\{\{\s*(\w+)\s*\}\}/g;
const LONGEST_BODY = 1024;

export interface Needed {
  readonly name: string;
  readonly language: string;
  readonly category: string;
  /** The names of its body's parameters, which are `1`, `2` and so on if they are positional. */
  readonly slots: readonly string[];
}

export function templatesNeeded(registry: Registry, notice: string | undefined): Needed[] {
  const declared = [...registry.notifications.values()].flatMap(({ template, category }) => {
    if (!template) return [];
    const slots = template.parameters.map(({ name }, index) => name ?? `${index + 1}`);
    return template.languages.map((language) => ({
      name: template.name,
      language,
      category,
      slots,
    }));
  });
  const language = templateLanguage(registry.language);
  return notice
    ? [{ name: notice, language, category: 'utility', slots: [] }, ...declared]
    : declared;
}

const field = (item: Json | undefined, ...path: string[]): string => plainText(valueAt(item, path));
const listed = (value: Json | undefined): readonly Json[] => (isList(value) ? value : []);
const braced = (slots: readonly string[]): string =>
  [...new Set(slots)]
    .sort()
    .map((slot) => `{{${slot}}}`)
    .join(', ') || 'no parameters';

/** A file or a place in the header, or a parameter in the header or in a button's link. */
function needsValue(part: Json): boolean {
  const links = listed(valueAt(part, ['buttons'])).map((button) => field(button, 'url'));
  const isMedia = !['', 'TEXT'].includes(field(part, 'format').toUpperCase());
  return isMedia || [field(part, 'text'), ...links].some((text) => text.includes('{{'));
}

function problemsOf(needed: Needed, atMeta: readonly Json[]): string[] {
  const named = atMeta.filter((item) => field(item, 'name') === needed.name);
  const found = named.find((item) => field(item, 'language') === needed.language);
  const others = named.map((item) => field(item, 'language')).join(', ');
  if (!found) return [others ? `Meta has it only in ${others}` : 'Meta has no such template'];

  const [status, category] = [field(found, 'status'), field(found, 'category').toLowerCase()];
  const parts = listed(valueAt(found, ['components']));
  const body = parts.find((part) => field(part, 'type').toUpperCase() === 'BODY');
  const text = field(body, 'text');
  const takes = braced(Array.from(text.matchAll(SLOT), ([, slot = '']) => slot));
  const mayOverflow =
    needed.slots.length > 0 && text.replace(SLOT, '').length > LONGEST_BODY - ROOM_FOR_VALUES;
  return [
    status !== 'APPROVED' && `it is ${status}, and only an approved one can be sent`,
    category !== needed.category && `Meta counts it as ${category}, not ${needed.category}`,
    takes !== braced(needed.slots) &&
      `it takes ${takes}, and would be sent ${braced(needed.slots)}`,
    parts.some((part) => part !== body && needsValue(part)) &&
      'its header or a button takes a value, and only its body is filled',
    mayOverflow && 'its own words leave too little room for long values',
  ].filter((problem) => problem !== false);
}

/** All pages, or what went wrong. */
async function listTemplates(url: string, token: string, first: string): Promise<Json[] | string> {
  const [templates, base] = [[] as Json[], url.replace(/\/+$/, '')];
  let path = first;
  for (let page = 0; page < MOST_PAGES; page++) {
    const answer = await get({ url, token }, path);
    const data = valueAt(answer?.json, ['data']);
    if (!answer) return 'there is no answer';
    if (!isList(data))
      return `it answered ${answer.status} ${field(answer.json, 'error', 'code')}`.trim();
    templates.push(...data);
    const next = field(answer.json, 'paging', 'next');
    if (!next) return templates;
    // The token goes only to the configured address.
    if (!next.startsWith(`${base}/`)) return 'its next page is at another address';
    path = next.slice(base.length);
  }
  return `it has over ${MOST_PAGES} pages`;
}

export async function checkTemplates(
  settings: Partial<Settings>,
  needed: readonly Needed[],
): Promise<Verdict> {
  const { WHATSAPP_API_URL: url, WHATSAPP_API_VERSION: version } = settings;
  const { WHATSAPP_ACCESS_TOKEN: token, WHATSAPP_BUSINESS_ACCOUNT_ID: account } = settings;
  if (!url || !version || !token) return skipped('Fix the WHATSAPP_ settings first.');
  const setting = "Set WHATSAPP_BUSINESS_ACCOUNT_ID to the WhatsApp Business Account's id.";
  if (!account) return warning('They were not checked.', setting);

  const atMeta = await listTemplates(
    url,
    token,
    `/${version}/${account}/message_templates?fields=${FIELDS}`,
  );
  if (typeof atMeta === 'string')
    return warning(
      `Meta's list cannot be read: ${atMeta}.`,
      `${setting} The token needs the permission whatsapp_business_management.`,
    );
  const problems = needed.flatMap((each) =>
    problemsOf(each, atMeta).map((problem) => `${each.name} in ${each.language}: ${problem}.`),
  );
  return problems.length > 0
    ? warning(
        problems.join('\n'),
        'Change the template in WhatsApp Manager, or what the registry says of it.',
      )
    : ok(
        `Meta has approved the ${count(needed.length, 'template')} in use, counting each language.`,
      );
}

// One person, as an HR system or a CRM sends them.
import { z } from 'zod';
import { canonicalText } from '../../registry/args/types/text.ts';
import { isObject, storableText } from '../../values/json.ts';
import { BUILT_IN_LANGUAGES } from '../../values/language.ts';
import { readListedPhone, type Home, type PhoneReading } from './phone.ts';

const id = z.union(
  [z.string().trim().min(1).max(255), z.int().transform(String)],
  'give 1 to 255 characters',
);

export const ITEM = z.strictObject({
  source_id: id.describe("The sender's own id of the person"),
  source_version: z.int('give a whole number').min(0).nullish(),
  phone: z
    .union([z.string(), z.number().transform(String)])
    .nullish()
    .describe('Best with + and its country code'),
  user_id: z
    .string()
    .regex(/^[A-Za-z0-9][\w.:-]{0,254}$/, "give WhatsApp's id, such as US.1349…")
    .nullish(),
  name: z.string().trim().max(255).nullish(),
  roles: z.array(z.string(), 'give a list of roles, which may be empty').max(100),
  language: z.enum(BUILT_IN_LANGUAGES, `use one of ${BUILT_IN_LANGUAGES.join(', ')}`).nullish(),
  active: z.boolean('give true or false').nullish().describe('False shuts the person out'),
});

/** Someone from an address book, which knows no ids and says nothing of what else they may do. */
export const CONTACT = z.strictObject({
  phone: ITEM.shape.phone,
  name: ITEM.shape.name,
  add_roles: ITEM.shape.roles.describe('They keep the roles that they have, and gain these'),
});

const QUARANTINES = [
  'invalid_item',
  'invalid_phone',
  'scientific_notation',
  'unknown_role',
  'beyond_rights',
  'address_taken',
  'last_admin',
] as const;

export const RESULT = z.strictObject({
  source_id: z.string().nullable(),
  status: z.enum(['ACCEPTED', 'REPLAY', 'QUARANTINED']),
  actor_id: z.string().optional(),
  reason: z.enum(QUARANTINES).optional(),
  detail: z.string().optional(),
});

/** A contact is an item with no `source_id`, whose `roles` are added. */
export type Item = Omit<z.output<typeof ITEM>, 'source_id'> &
  Omit<PhoneReading, 'phone'> & { readonly source_id: string | null };
export type Result = z.output<typeof RESULT>;

const LONGEST_DETAIL = 500;

/** The detail is kept with a job's results, so it never repeats a phone or a name. */
export function quarantined(
  source_id: string | null,
  reason: Result['reason'],
  detail: string,
): Result {
  // The cut may part a surrogate pair, and a job whose results cannot be stored would never end.
  const kept = storableText(detail.slice(0, LONGEST_DETAIL));
  return { source_id, status: 'QUARANTINED', reason, detail: kept };
}

const SCIENTIFIC = /^\+?\d([.,]\d+)?e\+\d+$/i;

const CONTACT_AS_ITEM = CONTACT.transform(({ add_roles, ...contact }): Item => ({
  ...contact,
  source_id: null,
  roles: add_roles,
}));

/** The item with its phone in E.164, or why it cannot be taken. */
export function readItem(sent: unknown, home: Home): Item | Result {
  const isContact = isObject(sent) && 'add_roles' in sent && !('source_id' in sent);
  const { data: item, error } = (isContact ? CONTACT_AS_ITEM : ITEM).safeParse(sent);
  if (!item) {
    const source_id = id.safeParse((sent as Partial<Item> | null)?.source_id).data ?? null;
    const details = error.issues
      .slice(0, 5)
      .map(({ path, message }) => [...path, message].map(String).join(': '));
    return quarantined(source_id, 'invalid_item', details.join('; '));
  }
  const { source_id, user_id } = item;
  const typed = item.phone?.trim();
  for (const [field, value] of Object.entries({ phone: typed, source_id })) {
    if (!SCIENTIFIC.test(value ?? '')) continue;
    const detail = `${field}: a spreadsheet has turned it into scientific notation, which loses digits; format the column as text and enter it again`;
    return quarantined(source_id, 'scientific_notation', detail);
  }
  if (!typed && !user_id)
    return quarantined(source_id, 'invalid_item', 'give a phone or a user_id');
  const reading = typed ? readListedPhone(typed, home) : { phone: null };
  if (!reading)
    return quarantined(
      source_id,
      'invalid_phone',
      `phone: write it with + and its country code, such as +12025550123${home.country || typed?.includes('+') ? '' : ', or name the country'}`,
    );
  // Approvers read the name in their prompts, where a line of its own could pass for ours.
  const name = item.name && canonicalText(item.name.replace(/\p{Cc}/gu, ' '));
  return { ...item, ...reading, name, roles: [...new Set(item.roles)] };
}

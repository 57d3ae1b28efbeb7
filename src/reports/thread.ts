// One person's chat as staff read it: both sides, in order, without the codes that move money.
import type { Actor } from '../access/actors.ts';
import { looksLikeToken } from '../access/tokens.ts';
import { codeOf } from '../engine/command/history/standing.ts';
import type { Work } from '../engine/command/work.ts';
import type { ReplyState, StoredReply } from '../outbox/replies.ts';
import { asciiDigits } from '../registry/wording/words.ts';
import { after, SECOND } from '../values/time.ts';
import type { Content, Media, MediaContent } from '../whatsapp/inbound.ts';

export interface ThreadMessage {
  readonly id: string;
  readonly from: 'person' | 'bot' | 'staff' | 'app';
  /** `text`, `choice` for a tap, or what else it was, such as `voice`. */
  readonly kind: string;
  readonly text: string | null;
  readonly at: Date;
  readonly file: 'image' | 'other' | null;
  /** The token that wrote an answer. */
  readonly staff_id: string | null;
  /** How far one of ours has got, or what became of one from the app. */
  readonly state: ReplyState | 'edited' | 'deleted' | null;
  readonly error_code: number | null;
}

interface Timed {
  readonly id: string;
  readonly written_at: Date;
  readonly received_at: Date;
}

interface Received extends Timed {
  readonly content: Content;
}

interface Sent extends Pick<ThreadMessage, 'id' | 'at' | 'error_code'> {
  readonly message: StoredReply;
  readonly state: ReplyState;
  readonly attempted_at: Date | null;
}

interface Notified extends Pick<ThreadMessage, 'id' | 'at' | 'state' | 'error_code'> {
  readonly text: string;
}

interface Echoed extends Timed {
  readonly kind: string;
  readonly text: string | null;
  readonly change: { readonly kind: string; readonly text: string | null } | null;
}

const HIDDEN = '••••••';
const SIX_DIGITS = /(?<!\p{Nd})\p{Nd}(?:[\s.,\p{Pd}\p{Cf}]?\p{Nd}){5}(?!\p{Nd})/gu;
const RECENT_COMMANDS = 200;
const NOTHING_MORE = { file: null, staff_id: null, state: null, error_code: null };

const latest = (table: string, columns: string, where: string, order = 'seq'): string =>
  `SELECT newest.* FROM unnest($2::text[]) AS a (actor), LATERAL (
     SELECT ${columns} FROM onceward.${table} t WHERE tenant_id = $1 AND actor_id = a.actor AND ${where}
     ORDER BY ${order} DESC LIMIT $3) newest`;

const RECEIVED = `${latest(
  'inbox',
  `seq, message_id AS id, message -> 'content' AS content, written_at, received_at`,
  `handled > 0 AND message -> 'content' ->> 'kind' NOT IN ('silent', 'new_address')`,
)} ORDER BY seq`;

// In two parts, each of which has an index.
const SENT = `${[
  '(command_id IS NOT NULL OR question IS NOT NULL)',
  'command_id IS NULL AND question IS NULL',
]
  .map((where) =>
    latest('outbox', 'seq, id, message, state, error_code, created_at AS at, attempted_at', where),
  )
  .join(' UNION ALL ')} ORDER BY seq`;

const NOTIFIED = latest(
  'notifications',
  `id, content ->> 'text' AS text, state, error_code, created_at AS at`,
  `content IS NOT NULL AND state NOT IN ('scheduled', 'suppressed')`,
  'created_at',
);

// A deletion is final, whatever edit comes after it.
const ECHOED = latest(
  'echoes',
  `message_id AS id, kind, text, written_at, received_at, (
     SELECT json_build_object('kind', c.kind, 'text', c.text) FROM onceward.echoes c
     WHERE c.tenant_id = $1 AND c.actor_id = ANY($2) AND c.original_id = t.message_id
     ORDER BY c.kind = 'revoke' DESC, c.written_at DESC, c.received_at DESC LIMIT 1) AS change`,
  'original_id IS NULL',
  'written_at',
);

/** WhatsApp's times are whole seconds, so one that came promptly is placed by its arrival. */
function timeOf({ written_at, received_at }: Timed): Date {
  return received_at < after(written_at, 5 * SECOND) ? received_at : written_at;
}

/** A mistyped code gives most of the real one away. */
function resembles(digits: string, code: string): boolean {
  return Array.from(digits).filter((digit, at) => digit !== code[at]).length <= 2;
}

/**
 * Hides six digits that are, or come close to, one of these confirmation codes. A TOTP code cannot
 * be looked up, so with `hasAuthenticator` any six digits are hidden.
 */
export function hideCodes(
  text: string,
  codes: readonly string[],
  hasAuthenticator = false,
): string {
  return text.replace(SIX_DIGITS, (typed) => {
    const digits = asciiDigits(typed.replace(/\P{Nd}/gu, ''));
    return hasAuthenticator || codes.some((code) => resembles(digits, code)) ? HIDDEN : typed;
  });
}

function mediaOf(content: Content): Media | undefined {
  if (content.kind === 'voice') return content.media;
  return content.kind === 'media' && content.attachment?.type === 'file'
    ? content.attachment.media
    : undefined;
}

/** What an attachment says in words: a file's name, a place, or the lines of a cart. */
function partsOf({ attachment }: MediaContent): (string | null)[] {
  if (!attachment) return [];
  if (attachment.type === 'file') return [attachment.filename];
  if (attachment.type === 'cart')
    return attachment.lines.map(({ quantity, item }) => `${quantity ?? '?'} × ${item ?? '?'}`);
  return [attachment.name, attachment.address];
}

function textOf(content: Content, sent: readonly Sent[]): string | null {
  if (content.kind === 'media')
    return [...partsOf(content), content.text].filter(Boolean).join('\n') || null;
  if (content.kind !== 'choice') return 'text' in content ? (content.text ?? null) : null;
  const choices = sent.flatMap(({ message }) => [
    ...(message.buttons ?? []),
    ...(message.list?.rows ?? []),
  ]);
  const tapped = choices.find(({ id }) => id === content.id);
  return tapped?.title ?? (looksLikeToken(content.id) ? null : content.id);
}

/** A pin's coordinates are added after codes are hidden, since six decimals look like one. */
function shownOf(
  content: Content,
  text: string | null,
): Pick<ThreadMessage, 'kind' | 'text' | 'file'> {
  const attachment = content.kind === 'media' ? content.attachment : undefined;
  const media = mediaOf(content);
  const file = media ? (media.mime_type?.startsWith('image/') ? 'image' : 'other') : null;
  const place =
    attachment?.type === 'location' && `${attachment.latitude}, ${attachment.longitude}`;
  return {
    kind: attachment?.type ?? content.kind,
    text: place ? `${text ?? ''}\n${place}`.trim() : text,
    file,
  };
}

function fromUs(
  { id, at, state, error_code, message, attempted_at }: Sent,
  codes: readonly string[],
): ThreadMessage {
  const { staff, lapse, masked = hideCodes(message.text, codes) } = message;
  const hasLapsed = lapse && attempted_at && new Date(lapse.at) <= attempted_at;
  const text = staff?.text ?? (hasLapsed ? lapse.text : masked);
  return {
    id,
    from: staff ? 'staff' : 'bot',
    kind: 'text',
    text,
    file: null,
    at,
    staff_id: staff?.by ?? null,
    state,
    error_code,
  };
}

function fromNotification(notified: Notified, codes: readonly string[]): ThreadMessage {
  const text = hideCodes(notified.text, codes);
  return { ...NOTHING_MORE, ...notified, from: 'bot', kind: 'notification', text };
}

function fromApp(echo: Echoed): ThreadMessage {
  const { id, kind, change } = echo;
  const state = change && (change.kind === 'revoke' ? 'deleted' : 'edited');
  const text = state === 'deleted' ? null : (change?.text ?? echo.text);
  return { ...NOTHING_MORE, id, from: 'app', kind, text, at: timeOf(echo), state };
}

/** The latest messages, oldest first. */
export async function threadOf(work: Work, person: Actor, limit: number): Promise<ThreadMessage[]> {
  const { tx, tenant, commands } = work;
  const ids = [person.id, ...person.former_ids];
  const values = [tenant.id, ids, limit];
  const [received, sent, notified, echoed] = [
    await tx.query<Received>(RECEIVED, values),
    await tx.query<Sent>(SENT, values),
    await tx.query<Notified>(NOTIFIED, values),
    await tx.query<Echoed>(ECHOED, values),
  ];
  // After the messages, so that every code in them is of a command that is found here.
  const records = [
    ...(await commands.latest(ids, RECENT_COMMANDS)),
    ...(await commands.awaiting(ids)),
  ];
  const codes = records.filter(({ challenge }) => challenge).map((record) => codeOf(work, record));
  const authenticators = await tx.query(
    'SELECT FROM onceward.authenticators WHERE tenant_id = $1 AND actor_id = ANY($2)',
    [tenant.id, ids],
  );
  const fromPerson = (message: Received): ThreadMessage => {
    const { id, content } = message;
    const typed = textOf(content, sent);
    const text = typed && hideCodes(typed, codes, authenticators.length > 0);
    return { ...NOTHING_MORE, id, from: 'person', at: timeOf(message), ...shownOf(content, text) };
  };
  return [
    ...received.map(fromPerson),
    ...sent.map((reply) => fromUs(reply, codes)),
    ...notified.map((each) => fromNotification(each, codes)),
    ...echoed.map(fromApp),
  ]
    .sort((a, b) => a.at.getTime() - b.at.getTime())
    .slice(-limit);
}

export async function mediaSentBy(
  { tx, tenant }: Work,
  person: Actor,
  messageId: string,
): Promise<Media | undefined> {
  const [row] = await tx.query<Pick<Received, 'content'>>(
    `SELECT message -> 'content' AS content FROM onceward.inbox WHERE tenant_id = $1 AND message_id = $2 AND actor_id = ANY($3)`,
    [tenant.id, messageId, [person.id, ...person.former_ids]],
  );
  return row && mediaOf(row.content);
}

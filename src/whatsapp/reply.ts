import type { Topic } from '../protocol/chat/question.ts';
import type { Json } from '../values/json.ts';
import { visible } from './plain-text.ts';

export interface Choice {
  readonly id: string;
  readonly title: string;
  readonly description?: string;
}

/** What a message may carry besides its text. Meta fetches a medium from its address. */
export interface Extras {
  readonly medium?:
    | { readonly type: 'image' | 'document'; readonly url: string; readonly filename?: string }
    | undefined;
  readonly link?: { readonly label: string; readonly url: string } | undefined;
}

/** Meta's id of a reply's `photo`. It is set for one attempt, and never stored. */
export interface Uploaded {
  readonly photoId?: string | undefined;
}

/** One message to a person: plain text, or text with reply buttons or a list. */
export interface Reply {
  readonly text: string;
  readonly buttons?: readonly Choice[];
  readonly list?: { readonly title: string; readonly rows: readonly Choice[] };
  /** It has WhatsApp's button for sending a location. */
  readonly asksLocation?: true | undefined;
  /** What to send in its place if it is still waiting when its buttons have expired. */
  readonly lapse?: { readonly at: string; readonly text: string };
  /** Set if staff wrote it: its id in the outbox, their token or actor, and what they typed. */
  readonly staff?: { readonly id: string; readonly by: string; readonly text: string };
  /** It answers nothing that the person did, so a STOP drops it while it waits. */
  readonly unasked?: boolean | undefined;
  /** Its text has the sign-in link of this id, less the secret. `otherwise` goes if that link has lapsed. */
  readonly signIn?: { readonly id: string; readonly otherwise: string } | undefined;
  /** What it asks, if anything. */
  readonly asks?: Topic | undefined;
  /** The confirmation codes in its text, which nobody but its recipient may read. */
  readonly codes?: readonly string[];
  /** Parts of its text that each get a message of their own, so that they can be copied whole. */
  readonly alone?: readonly string[] | undefined;
  readonly extras?: Extras | undefined;
  /** The hash of a stored image, to go above its buttons if Meta takes it. */
  readonly photo?: string | undefined;
  /**
   * Set by `fit`: the message with its extras. `text` then spells their addresses out, and is what goes
   * if Meta refuses them, or if a replica that knows no extras sends it.
   */
  readonly rich?: (Extras & Pick<Reply, 'text' | 'photo'> & Uploaded) | undefined;
  /** What its choices stand for. It is stored with the last message, under this id, and never sent. */
  readonly kept?: { readonly id: string; readonly offers: Json };
}

/** How a stored reply ends a sign-in link. Browsers send no server what follows the `#`. */
export const SECRET_PLACE = '#sign-in=••••••';

export const MOST_BUTTONS = 3;
export const MOST_ROWS = 10;
const TEXT = 4096;
const BODY = 1024;

const graphemes = new Intl.Segmenter();

/** The longest beginning within `limit` that ends between two characters as a reader sees them. */
function head(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const end = graphemes.segment(text.slice(0, limit + 2)).containing(limit)?.index ?? 0;
  return end > 0 ? text.slice(0, end) : text.slice(0, limit).replace(/[\uD800-\uDBFF]$/, '');
}

export function shorten(text: string, limit: number): string {
  return text.length <= limit ? text : `${head(text, limit - 1).trimEnd()}…`;
}

/** Labels are never formatted, so only what is invisible has to go. */
function labelOf(text: string, limit: number): string {
  return shorten(visible(text).trim() || '—', limit);
}

/** Parts of at most `limit`, parted at a line's end or a space where there is one. */
function split(text: string, limit: number): string[] {
  const parts: string[] = [];
  let rest = text.trim();
  while (rest.length > limit) {
    const most = head(rest, limit);
    const gap = [most.lastIndexOf('\n'), most.lastIndexOf(' ')].find((index) => index > limit / 2);
    parts.push(most.slice(0, gap));
    rest = rest.slice(gap ?? most.length).trimStart();
  }
  return [...parts, rest];
}

/** The text, cut before and after each of these values. Stray punctuation is not worth a message. */
function setApart(text: string, [value, ...others]: readonly string[]): string[] {
  if (value === undefined) return [text];
  const at = text.lastIndexOf(value);
  if (at < 0) return setApart(text, others);
  const around = (part: string): string[] =>
    /[\p{L}\p{N}]/u.test(part) ? setApart(part, others) : [];
  return [...around(text.slice(0, at)), value, ...around(text.slice(at + value.length))];
}

/** Meta refuses buttons that look alike, which shortening can make them: those are numbered. */
function buttonsOf(choices: readonly Choice[]): Choice[] {
  const titled = (prefix: (index: number) => string): Choice[] =>
    choices.map(({ id, title }, index) => ({ id, title: labelOf(prefix(index) + title, 20) }));
  const plain = titled(() => '');
  const areDistinct = new Set(plain.map(({ title }) => title)).size === plain.length;
  return areDistinct ? plain : titled((index) => `${index + 1}. `);
}

function fitText({ text: whole, buttons, list, asksLocation, lapse, alone = [] }: Reply): Reply[] {
  const text = whole.trim();
  const plain = (long: string): Reply[] => split(long, TEXT).map((part) => ({ text: part }));
  if (!buttons?.length && !list?.rows.length && !asksLocation)
    return setApart(text, alone).flatMap(plain);

  const choices = {
    lapse,
    ...(asksLocation && { asksLocation }),
    buttons: buttons?.length ? buttonsOf(buttons) : undefined,
    list: list && {
      title: shorten(list.title, 20),
      rows: list.rows.map(({ id, title, description }) => ({
        id,
        title: labelOf(title, 24),
        description: description && labelOf(description, 72),
      })),
    },
  };
  if (text.length <= BODY) return [{ text, ...choices }];
  const last = split(text.slice(text.lastIndexOf('\n\n') + 1), BODY).at(-1) ?? '';
  return [...plain(text.slice(0, -last.length)), { text: last, ...choices }];
}

/** The text, and below it each address that it does not have yet. */
function spelledOut(text: string, { medium, link }: Extras): string {
  const added = [
    medium && !text.includes(medium.url) && medium.url,
    link && !text.includes(link.url) && `${link.label}: ${link.url}`,
  ];
  return [text, ...added].filter(Boolean).join('\n\n');
}

function carrying(message: Reply, { medium, link }: Extras): Reply {
  const button = link && { ...link, label: labelOf(link.label, 20) };
  // A link button cannot do without a text.
  const rich = { text: message.text || (link?.label ?? ''), medium, link: button };
  return { ...message, text: spelledOut(message.text, { medium, link }), rich };
}

/** Meta bills each message, so extras get one of their own only if none of the others can carry them. */
function fitWithExtras(reply: Reply, { medium, link }: Extras): Reply[] {
  const hasChoices = Boolean(reply.buttons?.length ?? reply.list?.rows.length);
  // A message has one kind of button.
  const parts = fitText(hasChoices ? { ...reply, text: spelledOut(reply.text, { link }) } : reply);
  const extras = { medium, link: hasChoices ? undefined : link };
  if (!extras.medium && !extras.link) return parts;
  const carrier = parts.findLast(
    ({ text, buttons, list }) =>
      !list &&
      !reply.alone?.includes(text) &&
      text.length <= BODY &&
      spelledOut(text, extras).length <= (buttons ? BODY : TEXT),
  );
  if (carrier) return parts.map((part) => (part === carrier ? carrying(part, extras) : part));
  return parts.toSpliced(hasChoices ? -1 : parts.length, 0, carrying({ text: '' }, extras));
}

/**
 * The messages that carry a reply within WhatsApp's limits. Labels are shortened, but text is
 * only ever split: the buttons come last, after all that they confirm.
 */
export function fit(reply: Reply): Reply[] {
  const { extras, photo } = reply;
  if (extras) return fitWithExtras(reply, extras);
  const parts = fitText(reply);
  return photo
    ? parts.map((part) => (part.buttons ? { ...part, rich: { text: part.text, photo } } : part))
    : parts;
}

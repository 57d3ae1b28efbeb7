// The image, the document and the link button of a reply, from what its command declares.
import type { Attachments, Text } from '../../../registry/command.ts';
import { collapse } from '../../../registry/wording/words.ts';
import type { JsonObject } from '../../../values/json.ts';
import { fill, lookUp, placeholdersIn, plainText } from '../../../values/template.ts';
import { plainLine, visible } from '../../../whatsapp/plain-text.ts';
import { shorten, type Extras } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';

/** Two of them still fit one message. */
const LONGEST_ADDRESS = 2000;
const LONGEST_LABEL = 60;
const LONGEST_FILENAME = 200;

/** A value that begins the address is taken as it is, and any other stays within its part of it. */
function addressOf(template: string, values: JsonObject): string | undefined {
  const valueOf = (path: string): string => plainText(lookUp(values, path));
  if (placeholdersIn(template).some((path) => valueOf(path) === '')) return undefined;
  const address = fill(template, (path, at) =>
    at === 0 ? valueOf(path) : encodeURIComponent(Buffer.from(valueOf(path)).toString()),
  );
  if (!/^https?:\/\//.test(address) || !URL.canParse(address)) return undefined;
  const { href, username, password } = new URL(address);
  const sent = /^[!-~]+$/.test(address) ? address : href;
  return username || password || sent.length > LONGEST_ADDRESS ? undefined : sent;
}

/** What has no usable address is left out, and the reply goes without it. */
export function extrasOf(
  reader: Reader,
  declared: Attachments | undefined,
  values: JsonObject,
): Extras | undefined {
  if (!declared) return undefined;
  const { medium, link } = declared;
  const address = (text?: Text): string | undefined => addressOf(reader.pick(text) ?? '', values);
  const words = (text?: Text): string =>
    collapse(visible(fill(reader.pick(text) ?? '', (path) => plainText(lookUp(values, path)))));
  const [file, page] = [address(medium?.url), address(link?.url)];
  const filename = words(medium?.filename).replace(/[/\\]/g, '-').slice(-LONGEST_FILENAME);
  const label = shorten(plainLine(words(link?.label)), LONGEST_LABEL) || '—';
  return {
    medium:
      medium && file?.startsWith('https:')
        ? { type: medium.type, url: file, ...(filename && { filename }) }
        : undefined,
    link: page === undefined ? undefined : { label, url: page },
  };
}

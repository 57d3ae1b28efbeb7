// The files, locations and carts that someone sends from the terminal chat or the console.
import { z } from 'zod';
import type { Phone, WebhookBody } from './meta.ts';
import type { Fields } from './meta/webhook.ts';

const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const PLACE = new RegExp(String.raw`^(${NUMBER}), ?(${NUMBER})(?: (.+))?$`);
const CART_LINE = new RegExp(String.raw`^(\d+) (.+) (${NUMBER})(?: ([A-Z]{3}))?$`);
const PHOTOS: Readonly<Record<string, string>> = {
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  png: 'image/png',
};

const linesOf = (text: string): string[] => text.split(',').map((line) => line.trim());
const phone = z.string().regex(/^\+\d{5,15}$/);

export const ATTACHING = [
  z.object({
    do: z.literal('send_file'),
    phone,
    filename: z.string(),
    base64: z.string(),
    caption: z.string(),
  }),
  z.object({
    do: z.literal('send_location'),
    phone,
    text: z
      .string()
      .regex(PLACE, 'Write a latitude, a longitude and any name: -23.5614, -46.6566 Home'),
  }),
  z.object({
    do: z.literal('send_cart'),
    phone,
    text: z
      .string()
      .refine(
        (text) => linesOf(text).every((line) => CART_LINE.test(line)),
        'Write a quantity, an id and a unit price for each item: 2 aspirin 4.00, 1 plaster 1.20 EUR',
      ),
  }),
] as const;

export type Attaching = z.infer<(typeof ATTACHING)[number]>;

export function whyUnsendable(action: unknown): string | undefined {
  return z.discriminatedUnion('do', ATTACHING).safeParse(action).error?.issues[0]?.message;
}

/** The webhook, and what the sender's own screen shows. */
export function composeAttached(
  from: Phone,
  action: Attaching,
  extra: Fields,
): { body: WebhookBody; text: string } {
  if (action.do === 'send_file') {
    const { filename, base64, caption } = action;
    const file = { bytes: Buffer.from(base64, 'base64'), ...(caption && { caption }) };
    const mimeType = PHOTOS[filename.toLowerCase().replace(/^.*\./, '')];
    const body = mimeType
      ? from.composeMedia('image', { ...file, mimeType }, extra)
      : from.composeMedia(
          'document',
          { ...file, mimeType: 'application/octet-stream', filename },
          extra,
        );
    return { body, text: `📎 ${filename}\n${caption}`.trim() };
  }
  if (action.do === 'send_location') {
    const [, latitude, longitude, name] = PLACE.exec(action.text) ?? [];
    const place = { latitude: Number(latitude), longitude: Number(longitude), name };
    return { body: from.composeLocation(place, extra), text: `📍 ${action.text}` };
  }
  const lines = linesOf(action.text).map((line) => {
    const [, quantity, item = '', price, currency] = CART_LINE.exec(line) ?? [];
    return { item, quantity: Number(quantity), price: Number(price), currency };
  });
  return { body: from.composeCart(lines, extra), text: `🛒 ${action.text}` };
}

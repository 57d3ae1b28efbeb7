import { z } from 'zod';
import type { TemplateUse } from './templates.ts';

export type Button = { readonly id: string; readonly title: string };
export type Row = Button & { readonly description?: string };

/** A message that reached a person. */
export type Sent = {
  readonly id: string;
  /** The phone's digits or the business-scoped id, whichever it was addressed to. */
  readonly to: string;
  /** For a template, its body with the parameters filled in. */
  readonly text: string;
  readonly buttons: readonly Button[];
  readonly rows: readonly Row[];
  /** It has the button for sending a location. */
  readonly asksLocation?: true;
  readonly template?: { readonly name: string; readonly language: string };
  /** An image or a document. `text` is then its caption, or the body below it. */
  readonly medium?: {
    readonly type: string;
    readonly url: string;
    readonly filename?: string;
    /** If it was uploaded. */
    readonly id?: string;
  };
  readonly link?: { readonly label: string; readonly url: string };
  readonly callbackData?: string;
};

export type Reading =
  | { readonly message: Omit<Sent, 'id'>; readonly arrives: boolean; readonly use?: TemplateUse }
  | { readonly code: number; readonly details: string };

export function isUserId(address: string): boolean {
  return /^[A-Z]{2}\.[\w.]+$/.test(address);
}

export function digitsOf(phone: string): string {
  return phone.replace(/\D/g, '');
}

// Meta does not say how it counts characters. UTF-16 units are the stricter of the two readings.
const upTo = (limit: number) =>
  z.string().refine((text) => text.trim() !== '' && text.length <= limit, {
    error: `must have 1 to ${limit} characters`,
  });

const isDistinct = (values: string[]) => new Set(values).size === values.length;

const Buttons = z
  .array(
    z
      .object({ type: z.literal('reply'), reply: z.object({ id: upTo(256), title: upTo(20) }) })
      .transform(({ reply }) => reply),
  )
  .min(1)
  .max(3)
  .refine((buttons) => isDistinct(buttons.map(({ id }) => id)), 'ids must differ')
  .refine((buttons) => isDistinct(buttons.map(({ title }) => title)), 'titles must differ');

const ListRow = z.object({
  id: upTo(200),
  title: upTo(24),
  description: z.literal('').or(upTo(72)).optional(),
});

const Rows = z
  .array(z.object({ title: upTo(24).optional(), rows: z.array(ListRow).min(1) }))
  .min(1)
  .refine((all) => all.length === 1 || all.every(({ title }) => title), 'each needs a title')
  .transform((sections) => sections.flatMap(({ rows }) => rows))
  .refine((rows) => rows.length <= 10, 'must have at most 10 rows in all')
  .refine((rows) => isDistinct(rows.map(({ id }) => id)), 'row ids must differ');

/** The link is never fetched. */
const Linked = z.strictObject({ link: z.url({ protocol: /^https?$/ }) });
const Named = Linked.extend({ filename: upTo(240).optional() });
const caption = { caption: upTo(1024).optional() };

const TextHeader = z.object({ type: z.literal('text').optional(), text: upTo(60) });
const Header = z.discriminatedUnion('type', [
  TextHeader,
  z.object({ type: z.literal('image'), image: Linked.or(z.strictObject({ id: z.string() })) }),
  z.object({ type: z.literal('document'), document: Named }),
]);

const headerAndFooter = {
  header: Header.optional(),
  footer: z.object({ text: upTo(60) }).optional(),
};

const Interactive = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('location_request_message'),
    body: z.object({ text: upTo(1024) }),
    action: z.object({ name: z.literal('send_location') }),
  }),
  z.object({
    ...headerAndFooter,
    type: z.literal('button'),
    body: z.object({ text: upTo(1024) }),
    action: z.object({ buttons: Buttons }),
  }),
  z.object({
    ...headerAndFooter,
    type: z.literal('list'),
    header: TextHeader.optional(),
    body: z.object({ text: upTo(4096) }),
    action: z.object({ button: upTo(20), sections: Rows }),
  }),
  z.object({
    ...headerAndFooter,
    type: z.literal('cta_url'),
    body: z.object({ text: upTo(1024) }),
    action: z
      .object({
        name: z.literal('cta_url'),
        parameters: z.object({ display_text: upTo(20), url: z.url({ protocol: /^https?$/ }) }),
      })
      .transform(({ parameters }) => ({
        link: { label: parameters.display_text, url: parameters.url },
      })),
  }),
]);

const Template = z.object({
  name: upTo(512),
  language: z.object({ code: z.string().min(1) }),
  components: z
    .array(
      z.object({
        type: z.string(),
        parameters: z
          .array(z.object({ text: z.string().optional(), parameter_name: z.string().optional() }))
          .default([]),
      }),
    )
    .default([]),
});

const Content = z.discriminatedUnion('type', [
  z.object({ type: z.literal('text').optional(), text: z.object({ body: upTo(4096) }) }),
  z.object({ type: z.literal('image'), image: Linked.extend(caption) }),
  z.object({ type: z.literal('document'), document: Named.extend(caption) }),
  z.object({ type: z.literal('interactive'), interactive: Interactive }),
  z.object({ type: z.literal('template'), template: Template }),
]);

const Addressing = z.object({
  messaging_product: z.literal('whatsapp'),
  to: z.string().regex(/\d/).optional(),
  recipient: z.string().refine(isUserId, 'must be a business-scoped id').optional(),
  biz_opaque_callback_data: upTo(512).optional(),
});

/** Checks the body of a send against Meta's limits. */
export function readOutgoing(body: unknown): Reading {
  const addressing = Addressing.safeParse(body);
  if (!addressing.success) return refusal(addressing.error);
  const content = Content.safeParse(body);
  if (!content.success) return refusal(content.error);

  const { to, recipient, biz_opaque_callback_data: callbackData } = addressing.data;
  const isMisaddressed = to !== undefined && isUserId(to);
  const address = to === undefined || isMisaddressed ? (to ?? recipient) : digitsOf(to);
  if (address === undefined) return { code: 100, details: 'Give either to or recipient' };
  return {
    message: { to: address, ...shown(content.data), ...(callbackData && { callbackData }) },
    arrives: !isMisaddressed,
    ...(content.data.type === 'template' && { use: useOf(content.data.template) }),
  };
}

function useOf({ name, language, components }: z.infer<typeof Template>): TemplateUse {
  const body = components.find(({ type }) => type.toLowerCase() === 'body');
  return { name, language: language.code, parameters: body?.parameters ?? [] };
}

function refusal(error: z.ZodError): Reading {
  const code = error.issues[0]?.path[0] === 'interactive' ? 131009 : 100;
  return { code, details: z.prettifyError(error) };
}

function mediumIn(part: z.infer<typeof Header> | undefined): Pick<Sent, 'medium'> {
  if (part?.type === 'image')
    return {
      medium: {
        type: part.type,
        ...('id' in part.image ? { url: '', id: part.image.id } : { url: part.image.link }),
      },
    };
  if (part?.type !== 'document') return {};
  const { link: url, filename } = part.document;
  return { medium: { type: part.type, url, ...(filename && { filename }) } };
}

function shown(content: z.infer<typeof Content>): Omit<Sent, 'id' | 'to'> {
  const plain = { buttons: [], rows: [] };
  if (content.type === 'image' || content.type === 'document') {
    const { caption: text = '' } = content.type === 'image' ? content.image : content.document;
    return { ...plain, text, ...mediumIn(content) };
  }
  if (content.type === 'interactive') {
    if (content.interactive.type === 'location_request_message')
      return { ...plain, text: content.interactive.body.text, asksLocation: true };
    const { header, body, action } = content.interactive;
    const choices = 'sections' in action ? { rows: action.sections } : action;
    return { ...plain, text: body.text, ...choices, ...mediumIn(header) };
  }
  if (content.type === 'template') {
    const { name, language } = content.template;
    return { ...plain, text: '', template: { name, language: language.code } };
  }
  return { ...plain, text: content.text.body };
}

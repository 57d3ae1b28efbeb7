import type { Answer, ReceivedRequest } from '../faults.ts';

export type Template = {
  readonly name: string;
  readonly language: string;
  /** With `{{1}}` or `{{payee}}` for each parameter. */
  readonly body: string;
  readonly category?: 'UTILITY' | 'MARKETING' | 'AUTHENTICATION';
  readonly status?: 'APPROVED' | 'PENDING' | 'REJECTED' | 'PAUSED' | 'DISABLED';
};

/** The template that a send names, with the parameters of its body. */
export type TemplateUse = Pick<Template, 'name' | 'language'> & {
  readonly parameters: readonly { readonly text?: string; readonly parameter_name?: string }[];
};

/** Of the WhatsApp Business Account. */
export const ACCOUNT_ID = '1000';

const SLOT = /\{\{([a-z0-9_]+)\}\}/g;
const LONGEST_BODY = 1024;
const PAGE = 25;
const UNUSABLE = { PENDING: 132001, REJECTED: 132001, PAUSED: 132015, DISABLED: 132016 };

/** The templates of the business account. */
export class Templates {
  /** Gives templates that count as approved, unless `put` has one of that name and language. */
  source: (() => Promise<readonly Template[]>) | undefined;
  #fromSource: readonly Template[] = [];
  readonly #put = new Map<string, Template>();

  put(template: Template): void {
    this.#put.set(`${template.name}/${template.language}`, template);
  }

  /** Asks the source, if the request is about a template. */
  refreshFor({ path, body }: ReceivedRequest): Promise<unknown> | undefined {
    const isSend = typeof body === 'object' && body !== null && 'template' in body;
    if (!isSend && !path.endsWith('/message_templates')) return undefined;
    return this.source?.().then(
      (templates) => (this.#fromSource = templates),
      // The last answer holds while the source is down.
      () => undefined,
    );
  }

  /** The message as it is shown, or Meta's error code. */
  fill({
    name,
    language,
    parameters,
  }: TemplateUse): { text: string; isMarketing: boolean } | number {
    const found = this.#all().find((each) => each.name === name && each.language === language);
    if (!found) return 132001;
    if (found.status && found.status !== 'APPROVED') return UNUSABLE[found.status];

    const slots = new Set(Array.from(found.body.matchAll(SLOT), ([, slot = '']) => slot));
    if (parameters.length !== slots.size) return 132000;
    const values = new Map(
      parameters.map(({ parameter_name, text }, index) => [parameter_name ?? `${index + 1}`, text]),
    );
    if ([...slots].some((slot) => values.get(slot) === undefined)) return 132012;
    if (parameters.some(({ text = '' }) => text.trim() === '' || /[\n\t]| {5}/.test(text)))
      return 132018;
    const text = found.body.replace(SLOT, (_, slot: string) => values.get(slot) ?? '');
    return text.length > LONGEST_BODY
      ? 132005
      : { text, isMarketing: found.category === 'MARKETING' };
  }

  /** `GET /{waba_id}/message_templates`, a page at a time. */
  list({ method, path, query }: ReceivedRequest, origin: string): Answer | undefined {
    if (method !== 'GET' || !path.endsWith(`/${ACCOUNT_ID}/message_templates`)) return undefined;
    const all = this.#all();
    const asked = new URLSearchParams(query);
    const [from, fields] = [Number(asked.get('after')), asked.get('fields') ?? 'name'];
    const data = all.slice(from, from + PAGE).map(({ body, ...template }) => {
      const components = [{ type: 'BODY', text: body }];
      const whole = { status: 'APPROVED', category: 'UTILITY', ...template, components };
      return Object.fromEntries(
        Object.entries(whole).filter(([name]) => fields.split(',').includes(name)),
      );
    });
    const next = `${origin}${path}?fields=${fields}&after=${from + PAGE}`;
    return { status: 200, body: { data, paging: from + PAGE < all.length ? { next } : {} } };
  }

  #all(): Template[] {
    const others = this.#fromSource.filter(
      ({ name, language }) => !this.#put.has(`${name}/${language}`),
    );
    return [...this.#put.values(), ...others];
  }
}

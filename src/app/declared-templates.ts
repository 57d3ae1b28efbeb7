// The templates that a tenant expects Meta to have, for a stand-in to hold.
import { DEFAULT_TENANT } from '../access/tenants.ts';
import { liveRegistry, type Engine } from '../engine/command/work.ts';
import type { DeclaredTemplate, Notification } from '../registry/compile/notifications.ts';
import { BUILT_IN_LANGUAGES, inLanguage } from '../values/language.ts';
import { languageOfTemplate, templateLanguage } from '../whatsapp/template.ts';

export interface ExpectedTemplate {
  readonly name: string;
  readonly language: string;
  readonly category: 'UTILITY' | 'MARKETING';
  readonly body: string;
}

/** Its real words are at Meta, so the notification's text stands in for them. */
function bodyOf({ text }: Notification, { parameters }: DeclaredTemplate, code: string): string {
  const language = languageOfTemplate(code, []);
  let body = inLanguage(text, language) ?? '';
  const slots = parameters.map(({ name }, index) => `{{${name ?? index + 1}}}`);
  // Marks first, since `{order}` would be found again within `{{order}}`.
  for (const [index, parameter] of parameters.entries()) {
    const [written, mark] = [inLanguage(parameter.text, language) ?? '', `\0${index}\0`];
    const isInText = written.includes('{') && body.includes(written);
    body = isInText ? body.replace(written, mark) : `${body} ${mark}`;
  }
  return body
    .replace(/\{[^{}]*\}/g, '…')
    .replace(/\0(\d+)\0/g, (_, index: string) => slots[Number(index)] ?? '');
}

function templatesOf(notification: Notification): ExpectedTemplate[] {
  const { template } = notification;
  if (!template) return [];
  const category = notification.category === 'utility' ? 'UTILITY' : 'MARKETING';
  return template.languages.map((language) => ({
    name: template.name,
    language,
    category,
    body: bodyOf(notification, template, language),
  }));
}

export async function declaredTemplates(engine: Engine): Promise<ExpectedTemplate[]> {
  const { notifications, language: usual } = await liveRegistry(engine, DEFAULT_TENANT);
  const declared = [...notifications.values()].flatMap(templatesOf);
  const { notice_template: name } = engine.connections.ofDefault;
  if (!name) return declared;
  const notice = { name, category: 'UTILITY', body: 'A message is waiting for you.' } as const;
  const notices = [...new Set([usual, ...BUILT_IN_LANGUAGES])].map((language) => ({
    ...notice,
    language: templateLanguage(language),
  }));
  return [...declared, ...notices];
}

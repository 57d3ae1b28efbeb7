// Puts a notification into words, in both forms: which one goes is known only when it is sent.
import type { Actor } from '../../access/actors.ts';
import type { NotificationContent, Work } from '../../engine/command/work.ts';
import type { Text } from '../../registry/command.ts';
import type { DeclaredTemplate, Notification } from '../../registry/compile/notifications.ts';
import type { JsonObject } from '../../values/json.ts';
import { shorten } from '../../whatsapp/reply.ts';
import {
  fitParameters,
  languageOfTemplate,
  pickLanguage,
  type Template,
} from '../../whatsapp/template.ts';
import { Reader } from '../languages/reader.ts';
import { showText } from './show.ts';

/** One message, so that it arrives whole or not at all. */
const LONGEST_TEXT = 4096;

function filled(reader: Reader, text: Text, values: JsonObject): string {
  return showText(reader, { args: {}, lists: {} }, text, values);
}

function templateFor(
  work: Work,
  person: Actor,
  { name, languages, parameters }: DeclaredTemplate,
  values: JsonObject,
): Template {
  const wanted = [person.language ?? work.registry.language, work.registry.language];
  const language = pickLanguage(languages, wanted);
  // Its values are written as the words around them are.
  const reader = Reader.of(work, { language: languageOfTemplate(language, wanted) });
  const texts = parameters.map((each) => ({ ...each, text: filled(reader, each.text, values) }));
  return { template: name, language, parameters: fitParameters(texts) };
}

export function wordNotification(
  work: Work,
  person: Actor,
  { category, text, template }: Notification,
  values: JsonObject,
): NotificationContent {
  return {
    category,
    text: shorten(filled(Reader.of(work, person), text, values).trim(), LONGEST_TEXT) || '—',
    template: template && templateFor(work, person, template, values),
  };
}

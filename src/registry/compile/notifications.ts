// The messages that a business may write first.
import type { Language } from '../../values/language.ts';
import { placeholdersIn } from '../../values/template.ts';
import type { Text } from '../command.ts';
import type { NotificationDeclaration } from '../format/notification.ts';
import type { ParsedFile } from '../parse.ts';
import { translate } from './arg.ts';

export interface DeclaredTemplate {
  readonly name: string;
  /** As Meta spells them. */
  readonly languages: readonly string[];
  /** Either all of them have a name, or none has. */
  readonly parameters: readonly { readonly name?: string; readonly text: Text }[];
}

export interface Notification {
  readonly name: string;
  readonly category: 'utility' | 'marketing';
  readonly text: Text;
  readonly template: DeclaredTemplate | undefined;
  /** The names of the values that its texts use. */
  readonly values: readonly string[];
}

function compile(
  name: string,
  { category, text: written, template }: NotificationDeclaration,
  language: Language,
): Notification {
  const text = translate<string>(written, language);
  const declared = template?.parameters ?? [];
  const parameters = Object.entries(declared).map(([name, each]) => ({
    ...(!Array.isArray(declared) && { name }),
    text: translate<string>(each, language),
  }));
  const paths = [text, ...parameters.map((parameter) => parameter.text)]
    .flatMap((translated) => Object.values(translated))
    .flatMap(placeholdersIn);
  const values = [...new Set(paths.map((path) => path.replace(/\..*/, '')))];
  return { name, category, text, template: template && { ...template, parameters }, values };
}

export function mergeNotifications(
  files: readonly ParsedFile[],
  language: Language,
): Map<string, Notification> {
  const byName = new Map<string, Notification>();
  for (const { content, report } of files)
    for (const [name, declared] of Object.entries(content.notifications ?? {})) {
      if (byName.has(name))
        report(['notifications', name], 'is declared in another file too; keep one');
      else byName.set(name, compile(name, declared, language));
    }
  return byName;
}

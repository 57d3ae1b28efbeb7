import { z } from 'zod';
import { MARK } from '../../../registry/languages/file.ts';
import { LANGUAGE_TAG } from '../../../values/language.ts';
import { fields, nested } from './fields.ts';

function sectionOf(members: Record<string, unknown>): z.ZodObject {
  const shape = Object.entries(members).map(([name, member]): [string, z.ZodType] => [
    name,
    (member instanceof z.ZodType ? member : sectionOf(member as typeof members)).optional(),
  ]);
  return z.strictObject(Object.fromEntries(shape));
}

/** The JSON Schema of a language file, for editors. The file in `schemas/` is this, written out. */
export function languageSchema(): object {
  const described = [...fields().values()].map(({ path, type, core }) => {
    const english = [core?.en ?? []].flat().join(' | ');
    return [path, english ? type.describe(english) : type] as const;
  });
  const file = sectionOf(nested(described)).extend({
    $schema: z.string().optional(),
    [MARK]: z.string().regex(LANGUAGE_TAG),
  });
  const schema = z.toJSONSchema(file, { target: 'draft-7', io: 'input' });
  return { ...schema, title: 'Onceward language file' };
}

import { z } from 'zod';
import { FILE } from './file.ts';

/** The JSON Schema of a registry file, for editors. The file in `schemas/` is this, written out. */
export function registrySchema(): object {
  const schema = z.toJSONSchema(FILE, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
  return { ...schema, title: 'Onceward registry file' };
}

import { z } from 'zod';
import { REASONS } from '../protocol/reasons.ts';
import { CATALOGUE, RECORD } from './catalogue.ts';

const schemaOf = (type: z.ZodType): object => {
  const { $schema, ...schema } = z.toJSONSchema(type);
  return schema;
};

/** The JSON Schema of a record. The file in `schemas/` is this, written out. */
export function recordSchema(): object {
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: 'Onceward evidence record',
    ...schemaOf(RECORD),
    allOf: Object.entries(CATALOGUE).map(([type, data]) => ({
      if: { properties: { type: { const: type } } },
      then: { properties: { data: schemaOf(data) } },
    })),
    $defs: {
      reason: {
        description: "Onceward's own reason codes. A handler or a provider may add others.",
        oneOf: Object.entries(REASONS).map(([code, description]) => ({ const: code, description })),
      },
    },
  };
}

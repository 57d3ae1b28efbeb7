// Writes the published JSON Schemas from the built code. A test fails when they are out of date.
import { writeFileSync } from 'node:fs';
import { languageSchema } from '../dist/conversation/languages/files/schema.js';
import { recordSchema } from '../dist/evidence/schema.js';
import { registrySchema } from '../dist/registry/format/json-schema.js';

for (const [name, schema] of Object.entries({
  evidence: recordSchema(),
  language: languageSchema(),
  registry: registrySchema(),
}))
  writeFileSync(`schemas/${name}.json`, `${JSON.stringify(schema, null, 2)}\n`);

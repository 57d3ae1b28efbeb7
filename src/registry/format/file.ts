// The registry as it is written. Stored revisions are parsed with this too, so no schema of this
// folder may ever get stricter.
import { z } from 'zod';
import { command } from './command.ts';
import { language, MOST_NOT_COMMANDS, name, role, scope, sentences } from './fields.ts';
import { notification } from './notification.ts';
import { takeover } from './takeover.ts';

export const FILE = z.strictObject({
  /** For editors. */
  $schema: z.string().optional(),
  version: z.literal(1, 'write version: 1').optional(),
  /** The language of text that names none, and of people until they show theirs. */
  language: language.optional(),
  roles: z.record(role, z.array(scope)).default({}),
  default_role: role.optional(),
  /** Lets people and handlers ask for staff. */
  takeover: takeover.optional(),
  /** Sentences that must start nothing. */
  not_commands: sentences(MOST_NOT_COMMANDS).optional(),
  commands: z.array(command).default([]),
  /** Messages that the business may write first, by name. */
  notifications: z.record(name, notification).optional(),
});

export type RegistryFile = z.output<typeof FILE>;

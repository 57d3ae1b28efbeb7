import { TOKEN_MACS } from '../../access/api-tokens.ts';
import { SEALED_CONNECTIONS } from '../../access/connections.ts';
import { SEALED_ANSWERS } from '../../access/requests.ts';
import { SESSION_MACS } from '../../access/sessions.ts';
import { SEALED_AUTHENTICATORS } from '../../access/totp.ts';
import { SEALED_CALLBACKS } from '../../effects/callbacks/stored.ts';
import { EFFECT_MACS } from '../../effects/ledger.ts';
import { COMMAND_MACS } from '../../engine/command/rows.ts';
import { HEAD_MACS } from '../../evidence/log/tree.ts';
import { SEALED_SUBSCRIPTIONS } from '../../evidence/subscriptions.ts';
import type { ProtectedColumn } from '../../keys/protected-column.ts';
import { SEALED_JOB_PARTS } from '../../people/sync/jobs.ts';

/** All that a rotation moves to the new secret. What is missing here is lost with the old one. */
export const PROTECTED_COLUMNS: readonly ProtectedColumn[] = [
  SEALED_CONNECTIONS,
  SEALED_AUTHENTICATORS,
  SEALED_SUBSCRIPTIONS,
  TOKEN_MACS,
  SESSION_MACS,
  HEAD_MACS,
  SEALED_JOB_PARTS,
  SEALED_CALLBACKS,
  SEALED_ANSWERS,
  COMMAND_MACS,
  EFFECT_MACS,
];

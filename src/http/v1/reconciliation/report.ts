// The description of a reconciliation's report, for OpenAPI.
import { z } from 'zod';
import { EFFECT_STATES } from '../../../effects/effect.ts';
import { FINDING_KINDS } from '../../../reconciliation/match/finding.ts';
import { LAYOUT } from '../../../reconciliation/statement/layout.ts';
import { LINE_STATUSES } from '../../../reconciliation/statement/vocabulary.ts';
import { DIRECTIONS } from '../../../values/money.ts';
import { MOMENT } from '../../input.ts';

const DECIMAL = z.string().describe('An exact decimal, such as `25.50`');
const LEFT_OUT = z.array(z.strictObject({ line: z.int(), reason: z.string(), text: z.string() }));

const LINE = z.strictObject({
  line: z.int(),
  date: z.iso.date(),
  amount: DECIMAL.describe('A decimal. Money out is negative, if the statement has signs'),
  currency: z.string(),
  fee: DECIMAL.nullable(),
  status: z.enum(LINE_STATUSES),
  type: z.string(),
  references: z.array(z.string()),
  description: z.string(),
});

const PAYMENT = z.strictObject({
  effect_id: z.uuid(),
  command_id: z.string(),
  command: z.string(),
  state: z.enum(EFFECT_STATES),
  amount: DECIMAL.nullable(),
  currency: z.string().nullable(),
  direction: z.enum(DIRECTIONS).nullable(),
  payee: z.string().nullable(),
  target: z.string().nullable(),
  reference: z.string().nullable(),
  retry_of: z.string().nullable(),
  date: z.iso.date(),
  settles_at: MOMENT.nullable(),
});

const FINDING = z.strictObject({
  kind: z.enum(FINDING_KINDS),
  is_suggestion: z.boolean().describe('It rests on amounts and dates, and on no id'),
  note: z.string(),
  payment: PAYMENT.nullable(),
  lines: z.array(LINE),
  resolution: z
    .strictObject({ outcome: z.enum(['done', 'failed']), line: z.int() })
    .nullable()
    .describe('The outcome that a line speaks for, if the ledger has another'),
});

export const REPORT: z.ZodType = z
  .strictObject({
    provider: z.string(),
    statement: z.strictObject({ name: z.string(), sha256: z.string(), rows: z.int() }),
    period: z
      .strictObject({ from: z.iso.date(), through: z.iso.date(), settlement_days: z.int() })
      .nullable(),
    agrees: z.boolean().describe('Every row was read, and no finding needs a person'),
    counts: z.record(z.enum(FINDING_KINDS), z.int()),
    findings: z.array(FINDING),
    unreadable: LEFT_OUT,
    skipped: LEFT_OUT.describe('Balances, totals and notes'),
    warnings: z.array(z.string()),
    layout: LAYOUT,
    layout_source: z.enum(['remembered', 'proposed', 'outdated']),
    columns: z.array(z.strictObject({ heading: z.string(), sample: z.string() })),
    read_as: LAYOUT.describe('The decimal mark, date order and units that were used'),
  })
  .meta({ id: 'Reconciliation' });

// What `POST /v1/reconciliations` answers.
export type Column =
  'date' | 'amount' | 'debit' | 'credit' | 'direction' | 'fee' | 'currency' | 'status' | 'type';
type Format = 'decimal_mark' | 'date_order' | 'units' | 'default_currency' | 'time_zone';

export interface Layout extends Readonly<Record<Column | Format, string | null>> {
  readonly references: readonly string[];
  readonly descriptions: readonly string[];
  readonly statuses: Readonly<Record<string, string>>;
  readonly settlement_days: number;
}

export interface Question {
  readonly field: keyof Layout;
  readonly word?: string;
  readonly text: string;
  readonly options: readonly { readonly value: string; readonly label: string }[];
}

export interface Columns {
  readonly layout: Layout;
  readonly layout_source: 'remembered' | 'proposed' | 'outdated';
  readonly columns: readonly { readonly heading: string; readonly sample: string }[];
}

export interface Unclear extends Columns {
  readonly questions: readonly Question[];
}

export interface Line {
  readonly line: number;
  readonly date: string;
  readonly amount: string;
  readonly currency: string;
  readonly status: string;
  readonly type: string;
  readonly references: readonly string[];
  readonly description: string;
}

export interface Payment {
  readonly effect_id: string;
  readonly command_id: string;
  readonly state: string;
  readonly direction: 'in' | 'out' | null;
  readonly amount: string | null;
  readonly currency: string | null;
  readonly payee: string | null;
  readonly target: string | null;
  readonly reference: string | null;
  readonly date: string;
  readonly settles_at: string | null;
}

export interface Finding {
  readonly kind: string;
  readonly is_suggestion: boolean;
  readonly note: string;
  readonly payment: Payment | null;
  readonly lines: readonly Line[];
  readonly resolution: { readonly outcome: 'done' | 'failed'; readonly line: number } | null;
}

export interface LeftOut {
  readonly line: number;
  readonly reason: string;
  readonly text: string;
}

export interface Report extends Columns {
  readonly provider: string;
  readonly statement: { readonly name: string; readonly sha256: string; readonly rows: number };
  readonly period: { readonly from: string; readonly through: string } | null;
  readonly agrees: boolean;
  readonly findings: readonly Finding[];
  readonly unreadable: readonly LeftOut[];
  readonly skipped: readonly LeftOut[];
  readonly warnings: readonly string[];
}

export const OUTCOMES = ['succeeded', 'pending', 'unknown', 'failed', 'reversed'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Party {
  readonly id: string;
  readonly name: string | null;
}

export interface Payment {
  readonly effect_id: string;
  readonly command_id: string;
  readonly command: string;
  readonly at: string;
  /** On the tenant's clocks. */
  readonly time: string;
  readonly provider: string;
  readonly direction: 'in' | 'out' | null;
  readonly amount: string | null;
  readonly currency: string | null;
  readonly source: string;
  readonly payee: string | null;
  readonly target: string | null;
  readonly reference: string | null;
  readonly outcome: Outcome;
  readonly attention: string | null;
  readonly asked_by: Party;
  readonly approved_by: Party | null;
  readonly retry_of: string | null;
  readonly undo_of: string | null;
  readonly undone: boolean;
}

export interface Total {
  readonly currency: string;
  readonly direction: 'in' | 'out' | null;
  readonly command: string | null;
  readonly undo: boolean;
  readonly outcome: Outcome;
  readonly count: number;
  readonly amount: string;
  readonly day?: string;
}

export interface Totals {
  readonly time_zone: string;
  readonly totals: readonly Total[];
  readonly days: readonly Total[];
  readonly without_amount: number;
}

/** IDS XI: provider key, single dispatcher, ledger, reconciliation. */
export const SHIELDS = ['S1', 'S2', 'S3', 'S4'] as const;
export type Shield = (typeof SHIELDS)[number];

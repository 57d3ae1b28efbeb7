import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { useEffect } from 'preact/hooks';
import { call, withQuery } from '../../api/client.ts';
import { useAction, useGet, type Action } from '../../api/hooks.ts';
import { Button, Filter, Filters, save, type Fields } from '../../ui/forms.tsx';
import { Section, View } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { monthOf } from './format.ts';
import { PaymentTable } from './list.tsx';
import { TotalsView } from './totals.tsx';
import { OUTCOMES, type Totals } from './types.ts';

function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** Nothing is saved until all of it has come. */
function useExport(filter: Fields, format: string): Action<[]> {
  return useAction(async () => {
    const response = await call(withQuery('/v1/payments', { ...filter, format }));
    const whole = await response.blob().catch(() => {
      throw new Error('The download broke off, and nothing was saved. Try again.');
    });
    const name = ['payments', filter.from, filter.through].filter(Boolean).join('_');
    save(`${name}.${format}`, whole);
  });
}

function Ledger({ filter }: { readonly filter: Fields }): JSX.Element {
  const totals = useGet<Totals>(withQuery('/v1/payments/totals', filter));
  return (
    <>
      <Loaded of={totals}>{(found) => <TotalsView of={found} filter={filter} />}</Loaded>
      <Section title="Ledger">
        <PaymentTable filter={filter} />
        <p class="muted">
          An exported sheet can be checked against the signed log, offline, with{' '}
          <code>onceward evidence verify --sheet</code>.
        </p>
      </Section>
    </>
  );
}

export function Payments(): JSX.Element {
  const { path, query, route } = useLocation();
  const { from, through, outcome, provider, command } = query;
  const filter = { from, through, outcome, provider, command };
  const [csv, xlsx] = [useExport(filter, 'csv'), useExport(filter, 'xlsx')];
  const day = from && /^\d{4}-\d\d/.test(from) ? from : today();
  const month = (away: number): string => withQuery(path, { ...filter, ...monthOf(day, away) });
  // Adding up the whole ledger is slow and seldom wanted, so the page opens on this month.
  const hasPeriod = Boolean(from ?? through);
  useEffect(() => {
    if (!hasPeriod) route(month(0), true);
  }, [hasPeriod]);

  return (
    <View
      title="Payments"
      actions={
        <>
          <Button action={csv}>Export CSV</Button>
          <Button action={xlsx}>Export .xlsx</Button>
        </>
      }
    >
      <Filters>
        <Filter label="From" name="from" type="date" />
        <Filter label="Through" name="through" type="date" />
        <Filter label="Outcome" name="outcome" choices={OUTCOMES} />
        <Filter label="Provider" name="provider" example="stripe" />
        <Filter label="Command" name="command" example="order.pay" />
      </Filters>
      <nav class="months" aria-label="Months">
        <a href={month(-1)}>← Month before</a>
        <a href={month(1)}>Month after →</a>
      </nav>
      {hasPeriod && <Ledger filter={filter} />}
    </View>
  );
}

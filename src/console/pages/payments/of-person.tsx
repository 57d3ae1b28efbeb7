import type { JSX } from 'preact';
import { withQuery, type Query } from '../../api/client.ts';
import { useGet } from '../../api/hooks.ts';
import { Section } from '../../ui/layout.tsx';
import { Empty, Loaded } from '../../ui/states.tsx';
import { PaymentTable } from './list.tsx';
import { Sums } from './totals.tsx';
import type { Totals } from './types.ts';

function Summed({
  filter,
  empty,
}: {
  readonly filter: Query;
  readonly empty: string;
}): JSX.Element {
  return (
    <Loaded of={useGet<Totals>(withQuery('/v1/payments/totals', filter))}>
      {(found) =>
        found.totals.length + found.without_amount === 0 ? (
          <Empty>{empty}</Empty>
        ) : (
          <>
            <Sums of={found} />
            <PaymentTable filter={filter} />
          </>
        )
      }
    </Loaded>
  );
}

export function PaymentsOfPerson({ id }: { readonly id: string }): JSX.Element {
  return (
    <>
      <Section title="Payments">
        <p class="muted">All that they asked for. Refunds are not subtracted.</p>
        <Summed filter={{ person_id: id }} empty="They have asked for none." />
      </Section>
      <Section title="Refunds and undos of these payments">
        <p class="muted">
          Any that they asked for themselves are also above. A refund is shown only once it has
          succeeded, and only if it names the payment that it takes back. To look for others, open
          that payment's command.
        </p>
        <Summed filter={{ taken_back_from: id }} empty="None is tied to their payments." />
      </Section>
    </>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import { withQuery, type Query } from '../../api/client.ts';
import { useList } from '../../api/hooks.ts';
import { Table } from '../../ui/table.tsx';
import { Amount, Badge, Id } from '../../ui/values.tsx';
import { Named, Who } from '../../ui/who.tsx';
import { dayText } from './format.ts';
import type { Party, Payment } from './types.ts';

const NO_AMOUNT: Readonly<Record<string, string>> = {
  several: 'Several amounts',
  none: 'Not stated',
  erased: 'Erased',
};
const NOTHING = <span class="muted">–</span>;

const isThisYear = (time: string): boolean => time.startsWith(`${new Date().getFullYear()}-`);

function amountOf({ amount, currency, direction, source }: Payment): ComponentChildren {
  return (
    <>
      {amount === null ? (
        <span class="muted">{NO_AMOUNT[source]}</span>
      ) : (
        <Amount decimal={amount} currency={currency} />
      )}
      {direction && <small>Money {direction}</small>}
    </>
  );
}

function payeeOf({ payee, target }: Payment): ComponentChildren {
  return (
    <>
      {payee ? <bdi>{payee}</bdi> : !target && NOTHING}
      {target && target !== payee && (
        <div class="muted">
          For <bdi>{target}</bdi>
        </div>
      )}
    </>
  );
}

/** Someone with no name is shown by their phone, which a payment does not hold. */
function partyOf(party: Party): ComponentChildren {
  if (!party.name) return <Who id={party.id} />;
  return <Named person={{ ...party, phone: null }} id={party.id} />;
}

function outcomeOf({ outcome, attention, undone, undo_of, retry_of }: Payment): ComponentChildren {
  const earlier = undo_of ?? retry_of;
  return (
    <>
      <Badge of={outcome} /> {attention && attention !== outcome && <Badge of={attention} />}
      {undone && <small>Undone later</small>}
      {earlier && (
        <small>
          {undo_of ? 'Undoes' : 'Retries'} <Id of={earlier} />
        </small>
      )}
    </>
  );
}

export function PaymentTable({ filter }: { readonly filter: Query }): JSX.Element {
  return (
    <Table
      of={useList<Payment>(withQuery('/v1/payments', { ...filter, order: 'desc' }))}
      idOf={({ effect_id }) => effect_id}
      empty="No payments match."
      columns={{
        Time: ({ at, time }) => (
          <time dateTime={at} title={time}>
            {dayText(time.slice(0, 10), isThisYear(time) ? undefined : 'numeric')},{' '}
            {time.slice(11, 16)}
          </time>
        ),
        Amount: amountOf,
        Payee: payeeOf,
        Outcome: outcomeOf,
        Reference: ({ reference, provider }) => (
          <>
            {reference ? <span class="reference">{reference}</span> : NOTHING}
            <small>{provider}</small>
          </>
        ),
        'Asked by': ({ asked_by, approved_by }) => (
          <>
            {partyOf(asked_by)}
            {approved_by && <small>Approved by {partyOf(approved_by)}</small>}
          </>
        ),
        Command: ({ command_id, command }) => (
          <>
            <Id of={command_id} />
            <small>{command}</small>
          </>
        ),
      }}
    />
  );
}

// A payout that the bank finishes later. It imports nothing, so both builds can run it.
async function findingOf(response) {
  if (response.status === 404) return { kind: 'not_found' };
  const result = await response.json();
  return { kind: result.status === 'paid' ? 'succeeded' : 'pending', result };
}

export default {
  handlers: {
    remit: {
      prepare: ({ args }) => ({
        ok: true,
        result: { to: args.supplier, cents: args.amount.minor },
      }),
      call: ({ provider, effectId, request, signal }) =>
        fetch(`${provider.url}/payouts`, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ ...request, reference: effectId, pending: true }),
          signal,
        }).then(findingOf),
      lookup: ({ provider, effectId, signal }) =>
        fetch(`${provider.url}/payouts/${effectId}`, { signal }).then(findingOf),
    },
  },
};

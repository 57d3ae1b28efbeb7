# Replaces the shop's payouts, with short timeouts. Each command settles an unknown outcome in another
# way: `pay` by a lookup, `transfer` by a retry under the same key, and `wire` only by a person.
commands:
  - &payout
    id: payout.send
    summary: Pay a supplier
    phrases: ['pay {amount} to {supplier}']
    args: { amount: { type: money, currency: USD }, supplier: { type: id } }
    confirm: strict
    idempotency: { class: I3, shield: [S3, S4] }
    http: &call
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{supplier}', cents: '{amount.minor}' }
      lookup: /payouts/{effect_id}
      timeout: 3s
      settle: 10s
    reply: 'Paid {amount} to {supplier}.'
  - <<: *payout
    id: payout.transfer
    phrases: ['transfer {amount} to {supplier}']
    examples:
      - could you transfer $5 to acme for me
      - I would like to transfer $12.50 to globex
      - make a transfer of $3 to initech
    confirm: simple
    idempotency: { class: I3, shield: [S1] }
    http: { <<: *call, path: /transfers, lookup: '/transfers/{effect_id}' }
  - <<: *payout
    id: payout.wire
    phrases: ['wire {amount} to {supplier}']
    confirm: none
    idempotency: { class: I3, shield: [S3] }
  # These two stay pending until a payer ends them. A callback about `collect` causes a lookup.
  # `charge` has no lookup, so only the content of a signed callback can end it.
  - <<: *payout
    id: payout.collect
    phrases: ['collect {amount} for {supplier}']
    examples:
      - I would like to collect $12.50 for globex
      - start a collection of $3 for initech
    http:
      <<: *call
      body:
        &pending {
          reference: '{effect_id}',
          to: '{supplier}',
          cents: '{amount.minor}',
          pending: true,
        }
      outcome: &outcome
        field: status
        succeeded: [paid]
        pending: [pending]
        failed: [failed]
        reversed: [reversed]
    pending_reply: &code 'Pay {amount} to {supplier} with the code {result.id}.'
  - <<: *payout
    id: payout.charge
    phrases: ['charge {amount} for {supplier}']
    idempotency: { class: I3, shield: [S1] }
    http:
      provider: bank
      method: POST
      path: /transfers
      body: *pending
      outcome: *outcome
      timeout: 3s
      settle: 10s
    pending_reply: *code

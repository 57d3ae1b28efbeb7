# Written for the first release, and run unchanged by today's build.
version: 1
roles:
  clerk: [payouts:send]
  manager: [payouts:send, payouts:approve]
commands:
  - &payout
    id: payout.send
    summary: Pay a supplier
    phrases: ['pay {amount} to {supplier}']
    args: { amount: { type: money, currency: USD }, supplier: { type: id } }
    scopes: [payouts:send]
    confirm: strict
    step_up: { method: approval, scope: payouts:approve, when: { arg: amount, over: '500' } }
    idempotency: { class: I3, window: 24h, shield: [S3, S4] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{supplier}', cents: '{amount.minor}' }
      lookup: /payouts/{effect_id}
      timeout: 60s
      settle: 60s
    reply: 'Paid {amount} to {supplier}. Bank reference {result.id}.'
  - <<: *payout
    id: wire.send
    phrases: ['wire {amount} to {supplier}']
    idempotency: { class: I3, window: 24h, shield: [S2, S3, S4] }
  - <<: *payout
    id: tip.send
    phrases: ['tip {amount} to {supplier}']
    idempotency: { class: I3, window: 24h, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{supplier}', cents: '{amount.minor}' }
  - id: remittance.send
    summary: Send a remittance
    phrases: ['remit {amount} to {supplier}']
    args: { amount: { type: money, currency: USD }, supplier: { type: id } }
    scopes: [payouts:send]
    confirm: strict
    idempotency: { class: I3, window: 24h, shield: [S3, S4] }
    handler: remit
    effect: { provider: bank }
    reply: 'Remitted {amount} to {supplier}.'

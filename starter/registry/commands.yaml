# yaml-language-server: $schema=../node_modules/onceward/schemas/registry.json
version: 1
roles:
  staff: [expenses:write, payouts:send]
commands:
  # A change to your own tables. Its code is `recordExpense` in handlers.ts.
  - id: expense.record
    summary: Record an expense
    phrases: ['spent {amount} on {category}']
    # Whole sentences as people write them. Others like them then lead to this command too.
    examples:
      - I spent $12 on food today
      - add an expense of 40 dollars for travel
      - log 15 for supplies
      - I bought supplies for $30
    args:
      amount: { type: money, currency: USD }
      category: { type: enum, values: [food, travel, supplies] }
    scopes: [expenses:write]
    idempotency: { class: I2, window: 1h, justification: People spend the same again. }
    handler: recordExpense
    reply: 'Expense {result.id}: {amount} on {category}.'
    refusals: { too_large: 'Over $500, ask for an invoice instead.' }

  # A payment through an HTTP API, with no code. `onceward dev` and the tests bring a bank.
  - id: payout.send
    summary: Pay a supplier
    phrases: ['pay {amount} to {supplier}']
    examples:
      - send 25 to acme
      - 'can you transfer $120 to globex?'
      - make a payment of 300 to initech
    args:
      amount: { type: money, currency: USD, max: '5000' }
      supplier: { type: id }
    target: [supplier]
    scopes: [payouts:send]
    confirm: strict
    idempotency: { class: I3, window: 24h, shield: [S3, S4] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{supplier}', cents: '{amount.minor}' }
      # The stand-in bank's answers have no status, so a 2xx means paid. For a real provider, write
      # something like { field: status, succeeded: [paid], pending: [queued], failed: [declined] }.
      outcome: { no_status: succeeded }
      lookup: /payouts/{effect_id}
    payment: { direction: out }
    reply: 'Paid {amount} to {supplier}. Bank reference {result.id}.'

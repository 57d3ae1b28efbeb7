# yaml-language-server: $schema=../schemas/registry.json
# These commands have no code: they call the bank's HTTP API.
version: 1
commands:
  - id: payout.send
    summary: { en: Pay a supplier, pt-BR: Pagar um fornecedor, es: Pagar a un proveedor }
    phrases:
      en: ['pay {amount} to {supplier}']
      pt-BR: ['pagar {amount} para {supplier}', 'pagar {amount} a {supplier}']
      es: ['pagar {amount} a {supplier}']
    examples:
      en:
        - send 25 to acme
        - 'can you transfer $120 to globex?'
        - I need to pay initech 80 dollars
        - send globex 40
        - pay initech 15
        - pay globex 70
        - make a payment of 300 to acme
        - pay a supplier's invoice
      pt-BR:
        - manda 25 para acme
        - paga 60 pra globex
        - transfere 120 dólares pra globex
        - preciso pagar 80 para a initech
        - faz um pagamento de 300 para acme
      es:
        - envía 25 a acme
        - págale 60 a globex
        - transfiere 120 dólares a globex
        - necesito pagarle 80 a initech
        - haz un pago de 300 a acme
    args: &payout
      amount:
        type: money
        currency: USD
        max: '5000'
        label: { en: amount, pt-BR: valor, es: monto }
      supplier:
        type: id
        label: { en: supplier, pt-BR: fornecedor, es: proveedor }
        ask: { en: 'Which supplier?', pt-BR: 'Qual fornecedor?', es: '¿Qué proveedor?' }
    target: [supplier]
    scopes: [payouts:send]
    confirm: strict
    step_up: { method: approval, scope: payouts:approve, when: { arg: amount, over: '500' } }
    # The bank ignores idempotency keys, but a payout can be looked up by our reference.
    idempotency: { class: I3, window: 24h, shield: [S3, S4] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: &body { reference: '{effect_id}', to: '{supplier}', cents: '{amount.minor}' }
      # Its answers have no status: a 2xx means paid. Most providers need `field` and its values here.
      outcome: &paid { no_status: succeeded }
      lookup: /payouts/{effect_id}
      timeout: 10s
      settle: 60s
    payment: { direction: out }
    undo: payout.recall
    reply:
      en: 'Paid {amount} to {supplier}. Bank reference {result.id}.'
      pt-BR: 'Pagamento de {amount} feito para {supplier}. Referência do banco: {result.id}.'
      es: 'Se pagaron {amount} a {supplier}. Referencia del banco: {result.id}.'

  # With no phrases, only `undo` leads here.
  - id: payout.recall
    summary: { en: Recall a payout, pt-BR: Estornar um pagamento, es: Revertir un pago }
    args: *payout
    target: [supplier]
    scopes: [payouts:send]
    confirm: strict
    idempotency: { class: I3, shield: [S3] }
    http: { provider: bank, method: POST, path: /recalls, body: *body, outcome: *paid }
    payment: { direction: in }
    reply:
      en: 'Recalled {amount} from {supplier}. Bank reference {result.id}.'
      pt-BR: 'Estorno de {amount} de {supplier} feito. Referência do banco: {result.id}.'
      es: 'Se revirtió el pago de {amount} a {supplier}. Referencia del banco: {result.id}.'

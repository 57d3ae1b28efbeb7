export const LIMIT = `
commands:
  - id: limit.set
    summary: Set a limit
    phrases: ['limit {who} {amount}']
    args: { who: { type: id }, amount: { type: money, currency: USD } }
    scopes: [payouts:send]
    idempotency: { class: I3, shield: [S3] }
    http: { provider: bank, method: POST, path: /limits, body: { reference: '{effect_id}', to: '{who}', cents: '{amount.minor}' } }
    reply: '{who} may spend {amount}.'
`;

# yaml-language-server: $schema=../schemas/registry.json
version: 1
roles:
  customer: [orders:place]
  # With a scope of the API, such as commands:read, a person can sign in to the console from chat.
  staff: [orders:place, prices:set, orders:refund, payouts:send, commands:read, actors:read]
  manager: [payouts:send, payouts:approve, effects:read, actors:read]
default_role: customer

# "agent" hands a conversation to those with the scope conversations:answer, here the admin.
takeover: {}

# yaml-language-server: $schema=../schemas/registry.json
version: 1
roles:
  customer: [orders:place]
  staff: [orders:place, prices:set, orders:refund, payouts:send]
  manager: [payouts:send, payouts:approve]
default_role: customer

# "agent" hands a conversation to those with the scope conversations:answer, here the admin.
takeover: {}

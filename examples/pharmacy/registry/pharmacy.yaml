# yaml-language-server: $schema=../node_modules/onceward/schemas/registry.json
version: 1
default_role: customer
roles:
  customer: [orders:place]
  # The last two are for the console: to open a prescription, and to answer a customer.
  pharmacist: [orders:approve, orders:prepare, commands:read, conversations:answer]

takeover:
  wait: 15m
  texts:
    signature: 'Your pharmacist wrote:'

notifications:
  ready:
    text: Order {order} is ready for pick-up.
    # For a customer who has not written in 24 hours. Meta must have approved it.
    template: { name: order_ready, languages: [en_US], parameters: { order: '{order}' } }

commands:
  - id: product.search
    summary: Search the catalogue
    phrases: ['search {words}', 'do you have {words}', 'how much is {words}', catalogue]
    examples:
      - what do you sell?
      - can I see your products?
    args:
      words: { type: text, max_length: 80, required: false }
    idempotency: { class: I0 }
    handler: searchCatalogue
    reply: "{result.products}\n\nTo order, send for example: *order 2 aspirin and 1 cough syrup*"
    lists:
      products:
        item: '• {item.name}, {item.pack}: {item.price} ({item.stock} left)'
        empty: We have nothing by that name.
        page_size: 5

  - id: order.place
    summary: Place an order
    phrases: ['order {basket}']
    examples:
      - can I get 2 aspirin and a cough syrup?
      - I need some plasters
      - I need 2 boxes of aspirin
      - I would like to buy 3 vitamin C
      - I want a thermometer and some plasters
      - please put aside 1 cough syrup
    args:
      basket:
        type: list
        of: { type: choice, source: products }
        quantity: { type: integer, min: 1, max: 10 }
      # Only a restricted item needs one, so the handler decides.
      prescription: { type: file, accept: [image], max_mb: 5, required: false }
    scopes: [orders:place]
    idempotency:
      class: I2
      window: 1h
      justification: A customer may well want the same things again on another day
    facts: { total: Total, restricted: Needs a pharmacist's approval }
    step_up: { method: approval, scope: orders:approve, when: { fact: restricted } }
    handler: placeOrder
    reply: 'Order {result.order} is put aside for you: {basket}. It comes to {result.total}.'
    refusals:
      out_of_stock: 'We have only {result.stock} of {result.name}, so nothing was ordered.'
      no_longer_sold: We no longer sell one of those, so nothing was ordered.
      needs_prescription: >-
        {result.name} needs a prescription, so nothing was ordered.
        Send a photo of it, with your order as the caption.
    next:
      - { label: Pay now, command: order.pay, args: { order: '{result.order}' } }
      - { label: Book a pick-up, command: order.book_pickup, args: { order: '{result.order}' } }
      - { label: Have it delivered, command: order.deliver, args: { order: '{result.order}' } }

  - id: order.book_pickup
    summary: Book a time to pick up an order
    phrases: ['pick up order {order} {time}', 'pick up {order} {time}']
    examples:
      - can I collect order 12 tomorrow at 3pm?
      - I will come for order 7 on Friday at 10:30
    args:
      order: &order { type: integer, min: 1, max: 999999999 }
      time:
        type: datetime
        future: true
        days: [mon, tue, wed, thu, fri, sat]
        min: '09:00'
        max: '18:00'
    target: [order]
    scopes: [orders:place]
    confirm: none
    # So that "3pm, 4pm, 3pm" ends at 3pm, and the last is not taken for a duplicate.
    idempotency: { until_target_changes: true }
    handler: bookPickup
    reply: 'Order {order} will be ready for you: {time}.'
    refusals:
      no_such_order: You have no order {order}.

  - id: order.deliver
    summary: Have an order delivered
    phrases: ['deliver order {order}', 'deliver {order}']
    examples:
      - can you bring order 12 to my home?
      - I would like order 7 delivered
    args:
      order: *order
      place: { type: location, label: delivery address }
    target: [order]
    scopes: [orders:place]
    idempotency: { until_target_changes: true }
    handler: deliverOrder
    reply: 'We will deliver order {order} to {place}.'
    refusals:
      no_such_order: You have no order {order}.

  - id: order.pay
    summary: Pay for an order
    phrases: ['pay order {order}', 'pay {order}']
    examples:
      - how can I pay for order 12?
      - send me the link for order 7
    args:
      order: *order
    scopes: [orders:place]
    idempotency: { class: I3, shield: [S1, S4] }
    facts: { total: Total }
    handler: payOrder
    effect: { provider: stripe, timeout: 20s, settle: 1h }
    pending_reply: "Pay for order {order} here:\n{result.url}"
    reply: Order {order} is paid. Thank you!
    refusals:
      no_such_order: You have no order {order}.
      already_paid: Order {order} is paid already.
      link_open: Order {order} has a payment link that is still open.

  - id: order.mark_ready
    summary: Tell a customer that an order is ready for pick-up
    phrases: ['ready {order}', 'order {order} is ready']
    args:
      order: *order
    scopes: [orders:prepare]
    confirm: none
    # One key for all pharmacists, so the second to say it hears that it is done.
    idempotency: { principal: tenant }
    handler: markReady
    reply: The customer is being told that order {order} is ready.
    refusals:
      no_such_order: There is no order {order}.
      for_delivery: Order {order} is to be delivered, so nobody was told.
      not_told: The customer of order {order} cannot be told on WhatsApp. Please call them.

  - id: advice.ask
    summary: Ask a pharmacist
    phrases: [pharmacist, ask a pharmacist, ask the pharmacist]
    examples:
      - can I take this with alcohol?
      - can I take these two together?
      - is this safe while I am pregnant?
      - what is the right dose for a child?
      - does it have side effects?
      - I would like to talk to the pharmacist
    idempotency: { class: I0 }
    handler: askPharmacist
    # Onceward adds whether anyone was told, so this promises nobody.
    reply: Advice on medicines must come from a pharmacist.

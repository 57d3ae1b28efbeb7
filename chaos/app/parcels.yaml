# A notification, which the API sends too, and a command whose handler sends it.
notifications:
  ready:
    text: 'Parcel {parcel} is ready.'
    template: { name: parcel_ready, languages: [en_US], parameters: { parcel: '{parcel}' } }
commands:
  - id: parcel.announce
    summary: Tell a customer that a parcel is ready
    phrases: ['announce {parcel} to {customer}']
    args: { parcel: { type: id }, customer: { type: phone } }
    confirm: simple
    idempotency: { class: I1 }
    handler: parcels.announce
    reply: 'The customer is being told of {parcel}.'
    refusals:
      not_told: The customer has turned off messages.
      damaged: The parcel is damaged.

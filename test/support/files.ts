import { hash } from 'node:crypto';
import { done, handler, loadFile } from '../../src/index.ts';
import { startWorld } from './world.ts';

const REGISTRY = `
roles:
  reviewer: [claims:approve]
commands:
  - id: claim.file
    summary: File a claim
    phrases: { en: ['claim {amount}'], pt-BR: ['reembolso {amount}'] }
    examples: [here is my receipt for 20 please reimburse me, I would like my expenses of 30 back]
    args:
      amount: { type: money, currency: USD }
      receipt: { type: file, max_mb: 0.1 }
    confirm: none
    step_up: { method: approval, scope: claims:approve, when: { arg: amount, over: 100 } }
    handler: keep
    reply: 'Claimed {amount} with {receipt}.'
  - id: card.send
    summary: Send your card
    phrases: [card]
    args:
      front: { type: file, accept: [image] }
      back: { type: file, accept: [image] }
    handler: keep
  - id: parcel.deliver
    summary: Deliver a parcel
    phrases: [deliver]
    args:
      place: { type: location, label: delivery address }
      photo: { type: file, required: false }
    idempotency: { class: I3, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: COURIER, cents: 1, at: '{place}', lat: '{place.latitude}', street: '{place.address}', photo: '{photo}', type: '{photo.mime_type}' }
    reply: 'On its way to {place.name} at {place.latitude}.'
    next: [{ label: Return it, command: parcel.return, args: { from: '{place}', photo: '{photo}' } }]
  - id: parcel.return
    summary: Return a parcel
    phrases: [return parcel]
    args: { from: { type: location }, photo: { type: file } }
    handler: keep
  - id: vault.store
    summary: Store a document
    phrases: [vault]
    scopes: [claims:approve]
    args: { document: { type: file } }
    handler: keep
`;

export const jpeg = (content: string): Buffer =>
  Buffer.from(`\xff\xd8\xff\xe0${content}`, 'latin1');
export const pdf = (content: string): Buffer => Buffer.from(`%PDF-1.7\n${content}`);
export const sha256 = (bytes: Uint8Array): string => hash('sha256', bytes, 'hex');

export const HOME = {
  latitude: -23.5613991,
  longitude: -46.6565712,
  name: 'Home',
  address: 'Av. Paulista 1578',
};

/** `runs` holds what the handler was given, with the bytes of each file in place of its hash. */
export async function startFiles() {
  const runs: Record<string, unknown>[] = [];
  const keep = handler({
    async run(call) {
      // A role with no right to any table.
      await call.db.query('SET LOCAL ROLE pg_monitor');
      const run: Record<string, unknown> = { ...call.args, details: call.details };
      for (const [name, value] of Object.entries(call.args))
        if (typeof value === 'string') run[name] = (await loadFile(call, value))?.bytes;
      const [{ role }] = await call.db.query('SELECT current_user AS role');
      runs.push({ ...run, role });
      return done();
    },
  });
  const world = await startWorld({ files: { 'files.yaml': REGISTRY }, handlers: { keep } });
  const stored = async () =>
    (await world.sql('SELECT sha256 FROM onceward.files ORDER BY 1')).map((row) => row.sha256);
  return { world, runs, stored, customer: world.person() };
}

import { describe, expect, test } from '@jest/globals';
import { openCheckpoint } from '../../src/console/pages/evidence/verify.ts';
import { openEarlier, Signer, Verifier } from '../../src/evidence/log/checkpoint.ts';
import { finished, firstState, started, toStored } from '../../src/keys/key-history.ts';
import { Keyring } from '../../src/keys/keyring.ts';
import { Secret } from '../../src/keys/secret.ts';

/** A log whose database has had these secrets in turn. */
async function logOf(first: string, ...later: string[]) {
  const state = later.reduce(
    (from, to) => finished(started(from, new Secret(to))),
    firstState(new Secret(first)),
  );
  const keyring = new Keyring(later.at(-1) ?? first);
  await keyring.follow(async () => toStored(state));
  const signer = new Signer(keyring, 'default');
  return { key: signer.verifierKey, note: signer.checkpoint({ size: 7, root: Buffer.alloc(32) }) };
}

describe.each([
  ['the service', (note: string, key: string) => new Verifier(key).open(note).keys.at(-1)],
  ['the console', (note: string, key: string) => openCheckpoint(note, key).signedBy],
])("%s's verifier", (_, signerOf) => {
  test('opens a checkpoint under every key that the log has had', async () => {
    const logs = await Promise.all([logOf('a'), logOf('a', 'b'), logOf('a', 'b', 'c')]);

    expect(new Set(logs.map(({ key }) => key)).size).toBe(3);
    for (const { key } of logs) expect(signerOf(logs[2].note, key)).toBe(logs[2].key);
  });

  test('takes nothing from the old secret once it has the new key', async () => {
    const { key } = await logOf('a', 'b');

    for (const { note } of [await logOf('a'), await logOf('a', 'thief')])
      expect(() => signerOf(note, key)).toThrow('not signed by this key');
  });

  test('refuses a handover that the old key did not sign', async () => {
    const [ours, theirs, thief] = await Promise.all([logOf('a'), logOf('x'), logOf('x', 'thief')]);

    expect(() => signerOf(thief.note, ours.key)).toThrow('not signed by this key');
    expect(() => signerOf(thief.note.replace(theirs.key, ours.key), ours.key)).toThrow(
      'did not vouch',
    );
  });
});

test('an earlier checkpoint may have an earlier key, and never one that the later does not know', async () => {
  const [first, second, stolen] = await Promise.all([
    logOf('a'),
    logOf('a', 'b'),
    logOf('a', 'thief'),
  ]);

  expect(openEarlier(first.note, new Verifier(second.key).open(second.note)).size).toBe(7);
  for (const { note } of [first, stolen])
    expect(() => openEarlier(second.note, new Verifier(first.key).open(note))).toThrow(
      'does not know of',
    );
});

import { createPublicKey, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Signer, Verifier } from '../../src/evidence/log/checkpoint.ts';
import {
  consistencyPath,
  Frontier,
  inclusionPath,
  leafHash,
  subtreesOf,
  type Span,
} from '../../src/evidence/log/merkle.ts';
import { isConsistent, isIncluded } from '../../src/evidence/log/proofs.ts';
import { Keyring } from '../../src/keys/keyring.ts';
import { linesOf, treeHash } from '../support/evidence.ts';
import { testWithData } from '../support/shared.ts';

const bytes = (base64: string | null) => Buffer.from(base64 ?? '', 'base64');

testWithData('merkle', 'all 196 public proof cases get the expected verdict', (folder) => {
  const cases = (name: string) =>
    linesOf(readFileSync(join(folder, name), 'utf8')).map((line) => JSON.parse(line));
  const judged = [
    ...cases('inclusion.jsonl').map((c) => ({
      ...c,
      holds: isIncluded(
        bytes(c.leafHash),
        c.leafIdx,
        { size: c.treeSize, root: bytes(c.root) },
        (c.proof ?? []).map(bytes),
      ),
    })),
    ...cases('consistency.jsonl').map((c) => ({
      ...c,
      holds: isConsistent(
        { size: c.size1, root: bytes(c.root1) },
        { size: c.size2, root: bytes(c.root2) },
        (c.proof ?? []).map(bytes),
      ),
    })),
  ];

  expect(judged).toHaveLength(196);
  expect(judged.filter(({ holds, wantErr }) => holds === wantErr)).toEqual([]);
});

test('every root and proof of the trees up to 20 leaves agrees with the RFC', () => {
  const all = Array.from({ length: 20 }, (_, index) => `leaf ${index}`);
  const hashOf = ({ start, end }: Span) => treeHash(all.slice(start, end));
  const headAt = (size: number) => ({ size, root: hashOf({ start: 0, end: size }) });
  const frontier = new Frontier();
  expect(frontier.root).toEqual(treeHash([]));

  for (const leaf of all) {
    frontier.append(leafHash(leaf));
    const head = headAt(frontier.size);
    expect(frontier.root).toEqual(head.root);
    for (let index = 0; index < head.size; index++) {
      const proof = inclusionPath(index, head.size).map(hashOf);
      expect(isIncluded(leafHash(all[index]), index, head, proof)).toBe(true);
      expect(isIncluded(leafHash('other'), index, head, proof)).toBe(false);
      const grew = consistencyPath(index + 1, head.size).map(hashOf);
      expect(isConsistent(headAt(index + 1), head, grew)).toBe(true);
      expect(isConsistent({ size: index + 1, root: leafHash('other') }, head, grew)).toBe(false);
    }
  }
});

test('a proof in a log of a trillion records reads at most 80 hashes', () => {
  const size = 2 ** 40 - 1;
  for (const path of [inclusionPath(12_345, size), consistencyPath(2 ** 35 + 7, size)])
    expect(path.flatMap(subtreesOf).length).toBeLessThanOrEqual(80);
});

const signer = new Signer(new Keyring('a-secret-for-tests-0123456789abcdef'), 'default');
const head = { size: 1, root: leafHash('leaf') };

test('the key that a secret gives a tenant never changes', () => {
  expect(signer.verifierKey).toBe(
    'onceward/b69165d6/default+7a9dabf9+AWSfsUsossj7GBK3JO1eRHK/qVHbezknv04Pz8X56BrY',
  );
});

test('a checkpoint is a signed note that plain Ed25519 verifies', () => {
  const [, name, id, key] = /^(.+?)\+(\w+)\+(.+)$/.exec(signer.verifierKey)!;
  const [text, line] = signer.checkpoint(head).split(/(?<=\n)\n/);
  const signature = bytes(line.replace(`— ${name} `, ''));
  const jwk = { kty: 'OKP', crv: 'Ed25519', x: bytes(key).subarray(1).toString('base64url') };

  expect(text).toBe(`${name}\n1\n${head.root.toString('base64')}\n`);
  expect(signature.subarray(0, 4).toString('hex')).toBe(id);
  expect(
    verify(
      null,
      Buffer.from(text),
      createPublicKey({ key: jwk, format: 'jwk' }),
      signature.subarray(4),
    ),
  ).toBe(true);
});

test("a checkpoint opens with a witness's signature added, but not altered or under another key", () => {
  const verifier = new Verifier(signer.verifierKey);
  const note = signer.checkpoint(head);
  const other = new Signer(new Keyring('a-secret-for-tests-0123456789abcdef'), 'other');

  expect(verifier.open(`${note}— witness.example AAAAAAAAAAAA\n`)).toMatchObject(head);
  expect(() => verifier.open(note.replace('\n1\n', '\n2\n'))).toThrow('altered');
  expect(() => verifier.open(other.checkpoint(head))).toThrow('not signed by this key');
  expect(() => verifier.open('hello')).toThrow('not in the form');
  expect(() => new Verifier(signer.verifierKey.replace('default', 'other'))).toThrow(
    'no verifier key',
  );
});

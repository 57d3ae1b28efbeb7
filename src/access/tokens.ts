import { createHmac } from 'node:crypto';
import { isSameSecret, type Keyring } from '../keys/keyring.ts';
import { parseJson, valueAt } from '../values/json.ts';

const ANSWERS = ['confirm', 'discard', 'approve', 'deny'] as const;
export type Answer = (typeof ANSWERS)[number];

/** IDS X: what a button's token is bound to. The command's row makes it single-use. */
export interface Claims {
  readonly answer: Answer;
  readonly commandId: string;
  readonly key: string;
  readonly challengeId: string;
  readonly expiresAt: Date;
  /** Of the secret that signs it. */
  readonly keyId: string;
}

/** The one person for whom a token is made. The signing key is theirs alone. */
export interface Holder {
  readonly tenantId: string;
  readonly actorId: string;
}

// Short names, since a button's id holds 256 characters.
interface Payload {
  readonly a: number;
  readonly c: string;
  readonly k: string;
  readonly jti: string;
  readonly exp: number;
}

export function looksLikeToken(id: string): boolean {
  return id.startsWith('eyJ');
}

/** A token is a compact JWS under HS256. It is made here, since WebCrypto took a tenth of a payment's time. */
function signatureOf(keyring: Keyring, keyId: string, holder: Holder, signed: string): string {
  const key = keyring.sign('token', holder, keyId);
  return createHmac('sha256', key).update(signed).digest('base64url');
}

/** The same claims always give the same token, so a prompt can be shown again. */
export function signToken(keyring: Keyring, holder: Holder, claims: Claims): string {
  const payload: Payload = {
    a: ANSWERS.indexOf(claims.answer),
    c: claims.commandId,
    k: Buffer.from(claims.key, 'hex').toString('base64url'),
    jti: claims.challengeId,
    exp: Math.ceil(claims.expiresAt.getTime() / 1000),
  };
  const encode = (part: object): string => Buffer.from(JSON.stringify(part)).toString('base64url');
  const signed = `${encode({ alg: 'HS256', kid: claims.keyId })}.${encode(payload)}`;
  return `${signed}.${signatureOf(keyring, claims.keyId, holder, signed)}`;
}

/**
 * The claims, if this token was signed for this holder. Expired ones too: they may earn a replay. So
 * may those of a retired secret, and the caller must check that the command is from its time.
 */
export function readToken(keyring: Keyring, holder: Holder, token: string): Claims | undefined {
  const [header = '', payload = '', ...signature] = token.split('.');
  const kid = valueAt(parseJson(Buffer.from(header, 'base64url').toString()), ['kid']);
  const keyId = keyring.ids.find((id) => id === kid);
  if (!keyId) return undefined;
  const expected = signatureOf(keyring, keyId, holder, `${header}.${payload}`);
  if (!isSameSecret(signature.join('.'), expected)) return undefined;
  const { a, c, k, jti, exp } = JSON.parse(Buffer.from(payload, 'base64url').toString()) as Payload;
  const answer = ANSWERS[a];
  const key = Buffer.from(k, 'base64url').toString('hex');
  return (
    answer && {
      answer,
      commandId: c,
      key,
      challengeId: jti,
      expiresAt: new Date(exp * 1000),
      keyId,
    }
  );
}

/** The digits for `confirm <code>`: bound like the token, and short enough to type. */
export function confirmationCode(
  keyring: Keyring,
  keyId: string,
  commandId: string,
  key: string,
): string {
  return String(100_000 + (keyring.sign('code', [commandId, key], keyId).readUInt32BE() % 900_000));
}

/** Hides these codes in a text, also where they are typed with a space in the middle. */
export function maskCodes(text: string, codes: readonly string[]): string {
  return codes
    .flatMap((code) => ['', ' ', '.', ','].map((gap) => code.slice(0, 3) + gap + code.slice(3)))
    .reduce((masked, typed) => masked.replaceAll(typed, '••••••'), text);
}

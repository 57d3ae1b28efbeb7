// A broker's side of SASL, which the mock cluster lacks: PLAIN (RFC 4616) and SCRAM (RFC 5802).
import { createHmac, hash, pbkdf2Sync, randomBytes } from 'node:crypto';

export interface Account {
  mechanism: 'PLAIN' | 'SCRAM-SHA-256' | 'SCRAM-SHA-512';
  username: string;
  password: string;
}

const [HANDSHAKE, AUTHENTICATE] = [17, 36];
const [UNSUPPORTED_MECHANISM, AUTHENTICATION_FAILED] = [33, 58];
const ITERATIONS = 4096;

const int = (bytes: number, value: number) =>
  Buffer.from(value.toString(16).padStart(2 * bytes, '0'), 'hex');
const sized = (bytes: number, text: string) =>
  Buffer.concat([int(bytes, Buffer.byteLength(text)), Buffer.from(text)]);

/** Takes each message of the client, and gives the answer. It returns `undefined` for a wrong one. */
type Exchange = Generator<string, string | undefined, string>;

function* plain({ username, password }: Account): Exchange {
  return (yield '') === `\0${username}\0${password}` ? '' : undefined;
}

function* scram({ mechanism, username, password }: Account): Exchange {
  const algorithm = `sha${mechanism.slice(-3)}`;
  const hmac = (key: Buffer, text: string) => createHmac(algorithm, key).update(text).digest();
  const first = (yield '').replace(/^n,,/, '');
  const [, name, nonce] = /^n=(.*),r=(.*)$/.exec(first) ?? [];
  const salt = randomBytes(16);
  const challenge = `r=${nonce}server,s=${salt.toString('base64')},i=${ITERATIONS}`;
  const [final, proof] = (yield challenge).split(',p=');

  const salted = pbkdf2Sync(password, salt, ITERATIONS, Number(mechanism.slice(-3)) / 8, algorithm);
  const signed = [first, challenge, final].join();
  const clientKey = hmac(salted, 'Client Key');
  const signature = hmac(hash(algorithm, clientKey, 'buffer'), signed);
  const expected = Buffer.from(clientKey.map((byte, at) => byte ^ signature[at]));
  if (name !== username || proof !== expected.toString('base64')) return undefined;
  return `v=${hmac(hmac(salted, 'Server Key'), signed).toString('base64')}`;
}

/** For one connection. */
export function saslServer(account: Account) {
  const exchange = (account.mechanism === 'PLAIN' ? plain : scram)(account);
  exchange.next();
  let isDone = false;

  return {
    isDone: () => isDone,

    /** An ApiVersions answer, with SaslHandshake 1 and SaslAuthenticate 0 added. */
    advertise(answer: Buffer) {
      const added = [HANDSHAKE, 0, 1, AUTHENTICATE, 0, 0].map((value) => int(2, value));
      const count = int(4, answer.readInt32BE(6) + 2);
      return Buffer.concat([answer.subarray(0, 6), count, ...added, answer.subarray(10)]);
    },

    /** `undefined` for any other request, on which a broker closes the connection. */
    answer(request: Buffer) {
      const [api, id] = [request.readInt16BE(), request.subarray(4, 8)];
      const body = request.subarray(10 + request.readInt16BE(8));
      if (api === HANDSHAKE) {
        const error = String(body.subarray(2)) === account.mechanism ? 0 : UNSUPPORTED_MECHANISM;
        return Buffer.concat([id, int(2, error), int(4, 1), sized(2, account.mechanism)]);
      }
      if (api !== AUTHENTICATE) return undefined;
      const { value, done = false } = exchange.next(String(body.subarray(4)));
      isDone = done && value !== undefined;
      const [error, why] =
        value === undefined ? [AUTHENTICATION_FAILED, 'Wrong password'] : [0, ''];
      return Buffer.concat([id, int(2, error), sized(2, why), sized(4, value ?? '')]);
    },
  };
}

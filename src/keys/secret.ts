import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { canonical } from '../values/digest.ts';

/** Each purpose has a key of its own. The names are part of what is stored. */
type Purpose = 'check' | 'row' | 'token' | 'code' | 'seal' | 'log' | 'id';

export function hmacOf(key: Buffer, value: unknown): Buffer {
  return createHmac('sha256', key).update(canonical(value)).digest();
}

/** The keys that are derived from one value of the operator's secret. */
export class Secret {
  /** Shows that a database belongs to this secret, and gives nothing of it away. */
  readonly check: string;
  /** Stands before all that this secret protects. */
  readonly id: string;
  readonly #text: string;
  readonly #keys = new Map<Purpose, Buffer>();

  constructor(text: string) {
    this.#text = text;
    this.check = this.key('check').toString('hex');
    this.id = this.check.slice(0, 8);
  }

  key(purpose: Purpose): Buffer {
    let key = this.#keys.get(purpose);
    if (!key) {
      key = Buffer.from(hkdfSync('sha256', this.#text, 'onceward', purpose, 32));
      this.#keys.set(purpose, key);
    }
    return key;
  }

  mac<Row>(table: string, row: Row, fields: readonly (keyof Row & string)[]): string {
    const values = fields.map((field) => {
      const value: unknown = row[field];
      return value instanceof Date ? value.toISOString() : value;
    });
    return `${this.id}.${hmacOf(this.key('row'), [table, ...values]).toString('base64url')}`;
  }

  seal(text: string, owner: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.key('seal'), nonce);
    cipher.setAAD(Buffer.from(owner));
    const body = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
    return `${this.id}.${Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url')}`;
  }

  open(sealed: string, owner: string): string {
    const bytes = Buffer.from(sealed.slice(this.id.length + 1), 'base64url');
    const decipher = createDecipheriv('aes-256-gcm', this.key('seal'), bytes.subarray(0, 12), {
      authTagLength: 16,
    });
    decipher.setAAD(Buffer.from(owner)).setAuthTag(bytes.subarray(12, 28));
    return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
  }
}

// Each tenant's way to Meta and to its providers. Only the operator sets them.
import type { Keyring } from '../keys/keyring.ts';
import { sealedColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { ProviderSettings } from '../protocol/provider/settings.ts';
import { own } from '../values/own.ts';
import { DEFAULT_TENANT, type SealedTenant, type Tenant } from './tenants.ts';

export interface Connection {
  readonly phone_number_id: string;
  readonly access_token: string;
  /** Of the tenant's own Meta app. Without it, the number belongs to the default tenant's app. */
  readonly app_secret?: string | undefined;
  /** Accepted beside `app_secret` while that is being changed. */
  readonly previous_app_secret?: string | undefined;
  readonly business_account_id?: string | undefined;
  readonly notice_template?: string | undefined;
  readonly providers: Readonly<Record<string, ProviderSettings>>;
}

const ownerOf = (id: string, numberId: string | null): string => `tenant/${id}/${numberId ?? ''}`;

export const SEALED_CONNECTIONS: ProtectedColumn = sealedColumn<Tenant>(
  'tenants',
  ['id'],
  'sealed_connections',
  ({ id, phone_number_id }) => ownerOf(id, phone_number_id),
);

/** The settings describe the tenant `default`. Every other's is sealed in its row. */
export class Connections {
  readonly ofDefault: Connection;
  readonly #keyring: Keyring;

  constructor(keyring: Keyring, ofDefault: Connection) {
    this.#keyring = keyring;
    this.ofDefault = ofDefault;
  }

  of({ id, phone_number_id, sealed_connections: sealed }: SealedTenant): Connection {
    if (id === DEFAULT_TENANT) return this.ofDefault;
    return JSON.parse(this.#keyring.open(sealed ?? '', ownerOf(id, phone_number_id))) as Connection;
  }

  /** The secrets that may sign a webhook for this connection's tenant. */
  appSecretsOf(connection: Connection): string[] {
    const { app_secret, previous_app_secret } = connection.app_secret ? connection : this.ofDefault;
    return [app_secret, previous_app_secret].filter((secret) => secret !== undefined);
  }

  provider(tenant: Tenant, name: string): ProviderSettings | undefined {
    const { providers } = this.of(tenant);
    return own(providers, name);
  }

  /** The columns that hold a connection. */
  seal(
    tenantId: string,
    connection: Connection,
  ): Pick<Tenant, 'phone_number_id' | 'sealed_connections'> {
    const { phone_number_id } = connection;
    const owner = ownerOf(tenantId, phone_number_id);
    return {
      phone_number_id,
      sealed_connections: this.#keyring.seal(JSON.stringify(connection), owner),
    };
  }
}

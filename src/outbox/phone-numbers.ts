import type { Connection } from '../access/connections.ts';
import { DEFAULT_TENANT, findTenant, tenantWithNumber, type Tenant } from '../access/tenants.ts';
import type { Engine } from '../engine/command/work.ts';
import { after, SECOND } from '../values/time.ts';
import { CloudApi } from '../whatsapp/cloud-api.ts';
import type { CloudApiSettings } from '../whatsapp/settings.ts';

/** A tenant's WhatsApp number. */
export interface PhoneNumber {
  readonly tenantId: string;
  readonly api: CloudApi;
  readonly noticeTemplate: string | undefined;
  /** A webhook about this number counts only if one of these signed it. */
  readonly appSecrets: readonly string[];
}

export type Graph = Pick<CloudApiSettings, 'url' | 'version'>;

/** How soon every replica uses a new access token. */
const KEPT_FOR = SECOND;

/** Finds and caches each tenant's number. A miss is never remembered: another replica may have made that tenant just now. */
export class PhoneNumbers {
  readonly #engine: Engine;
  readonly #graph: Graph;
  readonly #default: PhoneNumber;
  readonly #kept = new Map<string, { number: PhoneNumber; until: Date }>();

  constructor(engine: Engine, graph: Graph) {
    this.#engine = engine;
    this.#graph = graph;
    this.#default = this.#numberOf(DEFAULT_TENANT, engine.connections.ofDefault);
  }

  async ofTenant(id: string): Promise<PhoneNumber | undefined> {
    if (id === DEFAULT_TENANT) return this.#default;
    return this.#find(`tenant/${id}`, () => findTenant(this.#engine.db, id));
  }

  async ofNumber(numberId: string): Promise<PhoneNumber | undefined> {
    if (numberId === this.#engine.connections.ofDefault.phone_number_id) return this.#default;
    return this.#find(`number/${numberId}`, () =>
      tenantWithNumber(this.#engine.db.spare, numberId),
    );
  }

  async #find(
    name: string,
    load: () => Promise<Tenant | undefined>,
  ): Promise<PhoneNumber | undefined> {
    const { clock, connections } = this.#engine;
    const kept = this.#kept.get(name);
    if (kept && kept.until > clock.now()) return kept.number;
    const tenant = await load();
    const number = tenant && this.#numberOf(tenant.id, connections.of(tenant));
    if (number) this.#kept.set(name, { number, until: after(clock.now(), KEPT_FOR) });
    return number;
  }

  #numberOf(tenantId: string, connection: Connection): PhoneNumber {
    const { phone_number_id: numberId, access_token: accessToken, notice_template } = connection;
    const api = new CloudApi({ ...this.#graph, numberId, accessToken });
    const appSecrets = this.#engine.connections.appSecretsOf(connection);
    return { tenantId, api, noticeTemplate: notice_template, appSecrets };
  }
}

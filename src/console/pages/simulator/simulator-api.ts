// The stand-ins of `onceward dev`.
import { request } from '../../api/client.ts';

export interface Choice {
  readonly id: string;
  readonly title: string;
  readonly description?: string;
}

export interface Medium {
  readonly type: string;
  readonly url: string;
  readonly filename?: string;
  /** If it was uploaded. */
  readonly id?: string;
}

export interface Received {
  readonly to: string;
  readonly text: string;
  readonly buttons: readonly Choice[];
  readonly rows: readonly Choice[];
  readonly medium?: Medium;
  readonly asksLocation?: true;
  readonly link?: { readonly label: string; readonly url: string };
  readonly template?: { readonly name: string; readonly language: string };
}

export interface PersonMessage {
  readonly phone: string;
  readonly text: string;
  /** How many messages had been received, on all phones, when it was sent. */
  readonly after: number;
  /** The business wrote it to them, from the WhatsApp Business app. */
  readonly isEcho?: boolean;
  readonly deliveries: number;
}

export interface SimulatorState {
  readonly messages: readonly Received[];
  readonly written: readonly PersonMessage[];
  readonly typing: readonly string[];
  readonly people: Readonly<Record<string, string>>;
  readonly shop: boolean;
  readonly switches: Readonly<Record<string, boolean>>;
  readonly payments: readonly { id: string; path: string; to: string; cents: number }[];
  readonly charges: number;
  readonly refunds: number;
}

export function callSimulator<T = unknown>(body: object): Promise<T> {
  return request<T>('/v1/simulator', { body });
}

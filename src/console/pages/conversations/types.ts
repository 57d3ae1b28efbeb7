export interface Conversation {
  readonly actor_id: string;
  readonly name: string | null;
  readonly phone: string | null;
  readonly language: string | null;
  readonly state: 'waiting' | 'open' | 'bot';
  readonly started_by: 'person' | 'handler' | 'console' | 'app' | null;
  readonly command_id: string | null;
  readonly staff_id: string | null;
  readonly since: string | null;
  readonly until: string | null;
  readonly needs_answer: boolean;
  readonly window_closes_at: string | null;
}

export interface Message {
  readonly id: string;
  readonly from: 'person' | 'bot' | 'staff' | 'app';
  readonly kind: string;
  readonly text: string | null;
  readonly at: string;
  readonly file: 'image' | 'other' | null;
  readonly staff_id: string | null;
  readonly state: string | null;
  readonly error_code: number | null;
}

export interface Thread extends Conversation {
  readonly messages: readonly Message[];
}

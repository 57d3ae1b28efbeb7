// The words for an effect's state in the prompt of `resolve`. They are stored with it as a fact.
import { valueAt, type Json } from '../../values/json.ts';
import type { Text } from '../command.ts';

export const ON_RECORD_WORDS = {
  unsent: { en: 'not sent yet', 'pt-BR': 'ainda não enviado', es: 'aún sin enviar' },
  unknown: { en: 'not known', 'pt-BR': 'não se sabe', es: 'no se sabe' },
  pending: {
    en: 'pending at the provider, and may still go through',
    'pt-BR': 'pendente no provedor, e ainda pode ser concluído',
    es: 'pendiente en el servicio externo, y aún puede completarse',
  },
  done: { en: 'done', 'pt-BR': 'feito', es: 'hecho' },
  failed: { en: 'failed', 'pt-BR': 'falhou', es: 'fallido' },
  reversed: { en: 'reversed', 'pt-BR': 'estornado', es: 'revertido' },
} as const;

/** The text that a stored fact is a copy of, which a language file can reword. */
export function onRecordText(fact: Json): Text | undefined {
  return Object.values(ON_RECORD_WORDS).find(({ en }) => en === valueAt(fact, ['en']));
}

// The commands and roles that every tenant has, in the registry's own format.
import type { Declaration, WrittenDeclaration } from './format/command.ts';
import { FILE } from './format/file.ts';
import type { LanguageNames } from './languages/names.ts';

export const SCOPES = {
  manageAccess: 'access:manage',
  readActors: 'actors:read',
  syncActors: 'actors:sync',
  eraseActors: 'actors:erase',
  pause: 'commands:pause',
  /** See other people's commands. */
  readCommands: 'commands:read',
  /** Repeat, retry and undo other people's commands. */
  recoverCommands: 'commands:recover',
  /** Send commands for people through the API. */
  submitCommands: 'commands:submit',
  /** Be told when someone asks for a person, and read and answer conversations. */
  answerConversations: 'conversations:answer',
  readEffects: 'effects:read',
  resolveEffects: 'effects:resolve',
  readEvidence: 'evidence:read',
  /** Give parked messages and undeliverable replies another try. */
  redriveMessages: 'messages:redrive',
  readMetrics: 'metrics:read',
  /** Notify people through the API, and see how a notification stands. */
  notify: 'notifications:send',
  readRegistry: 'registry:read',
  publishRegistry: 'registry:publish',
  manageSubscriptions: 'subscriptions:manage',
  manageTokens: 'tokens:manage',
} as const;

export const ADMIN = 'admin';

export const BUILT_IN_ROLES: ReadonlyMap<string, readonly string[]> = new Map([
  [ADMIN, ['*']],
  ['auditor', [SCOPES.readEvidence, SCOPES.readCommands, SCOPES.readEffects, SCOPES.readRegistry]],
]);

type PerLanguage<T> = readonly [en: T, ptBR: T, es: T];
type Rest = Partial<WrittenDeclaration>;

const translations = <T>([en, ptBR, es]: PerLanguage<T>): { en: T; 'pt-BR': T; es: T } => ({
  en,
  'pt-BR': ptBR,
  es,
});

/** Declares a built-in command, of class I0 unless `rest` says otherwise. `|` separates its phrases. */
function builtIn(
  action: string,
  summary: PerLanguage<string>,
  phrases: PerLanguage<string>,
  rest: Rest = {},
): WrittenDeclaration {
  const [en, ptBR, es] = phrases;
  return {
    id: `onceward.${action}`,
    summary: translations(summary),
    phrases: translations([en.split('|'), ptBR.split('|'), es.split('|')]),
    idempotency: { class: 'I0' },
    ...rest,
  };
}

const id = {
  type: 'id',
  prefix: 'C-',
  ask: translations([
    'Which command? Send its id. *history* lists yours.',
    'Qual comando? Envie o código C-… dele. *histórico* lista os seus.',
    '¿Qué comando? Envía su código C-… *historial* muestra los tuyos.',
  ]),
} as const;
const ofCommand: Rest = { args: { id } };
const ofLastCommand: Rest = { args: { id: { ...id, required: false } } };
const setsState = { class: 'I1', principal: 'tenant', until_target_changes: true } as const;

// prettier-ignore
const FOR_EVERYONE = [
  builtIn('help', ['What you can do here', 'O que você pode fazer aqui', 'Qué puedes hacer aquí'],
    ['help|help {topic}|hi|hey|hello|good morning|good afternoon|good evening', 'ajuda|ajuda {topic}|oi|olá|bom dia|boa tarde|boa noite', 'ayuda|ayuda {topic}|hola|buenas|buenos días|buenas tardes|buenas noches'],
    { args: { topic: { type: 'text', required: false, label: translations(['topic', 'comando', 'comando']) } } }),
  builtIn('confirm', ['Confirm with a code', 'Confirmar com um código', 'Confirmar con un código'],
    ['confirm {code}', 'confirmar {code}', 'confirmar {code}'],
    { args: { code: {
      type: 'integer', label: translations(['code', 'código', 'código']),
      ask: translations(['What is the code?', 'Qual é o código?', '¿Cuál es el código?']),
    } } }),
  builtIn('yes', ['Confirm', 'Confirmar', 'Confirmar'], ['yes|confirm', 'sim|confirmar', 'sí|confirmar']),
  builtIn('no', ['Discard', 'Descartar', 'Descartar'],
    ['no|discard|discard {id}', 'não|no|descartar|descartar {id}', 'no|descartar|descartar {id}'], ofLastCommand),
  builtIn('pending', ['What is still open', 'O que está em aberto', 'Lo que sigue abierto'],
    ['pending', 'pendentes', 'pendientes']),
  builtIn('history', ['Your latest commands', 'Seus últimos comandos', 'Tus últimos comandos'],
    ['history', 'histórico', 'historial']),
  builtIn('status', ['How a command stands', 'Como está um comando', 'Cómo va un comando'],
    ['status|status {id}', 'status|status {id}', 'estado|estado {id}|status|status {id}'], ofLastCommand),
  builtIn('why', ['Why it ended so', 'Por que foi assim', 'Por qué terminó así'],
    ['why {id}|why', 'por que {id}|por que|porque {id}|porque', 'por qué {id}|por qué|porqué {id}|porqué'], ofLastCommand),
  builtIn('again', ['Do it once more', 'Fazer de novo', 'Hacerlo otra vez'],
    ['again|again {id}', 'repetir|repetir {id}|de novo|de novo {id}', 'repetir|repetir {id}|otra vez|otra vez {id}'], ofLastCommand),
  builtIn('retry', ['Try a failed command again', 'Tentar de novo um comando que falhou', 'Reintentar un comando que falló'],
    ['retry {id}', 'tentar {id}', 'reintentar {id}'], ofCommand),
  builtIn('undo', ['Undo a command', 'Desfazer um comando', 'Deshacer un comando'],
    ['undo {id}', 'desfazer {id}', 'deshacer {id}'], ofCommand),
  builtIn('approve', ['Approve a command', 'Aprovar um comando', 'Aprobar un comando'],
    ['approve {id}', 'aprovar {id}', 'aprobar {id}'], ofCommand),
  builtIn('deny', ['Deny a command', 'Negar um comando', 'Denegar un comando'],
    ['deny {id}', 'negar {id}', 'denegar {id}'], ofCommand),
];

// prettier-ignore
function chooseLanguage(names: LanguageNames): WrittenDeclaration {
  const each = <T>(pick: (own: readonly string[]) => T): Record<string, T> =>
    Object.fromEntries(Object.entries(names).map(([language, own]) => [language, pick(own)]));
  return builtIn('language', ['Choose your language', 'Escolher seu idioma', 'Elegir tu idioma'],
    ['language {name}', 'idioma {name}', 'idioma {name}'],
    { args: { name: {
      type: 'enum', values: Object.keys(names), label: translations(['name', 'nome', 'nombre']),
      labels: each(([shown = '']) => shown), aliases: each((own) => own.slice(1)),
      ask: translations(['Which language?', 'Qual idioma?', '¿Qué idioma?']),
    } } });
}

// prettier-ignore
const FOR_AUDITORS = [
  builtIn('evidence', ['The records of a command', 'Registros de um comando', 'Registros de un comando'],
    ['evidence {id}', 'evidências {id}|evidência {id}', 'evidencias {id}|evidencia {id}'], { ...ofCommand, scopes: [SCOPES.readEvidence] }),
  builtIn('trace', ['Trace a correlation id', 'Rastrear uma correlação', 'Rastrear una correlación'],
    ['trace {correlation}', 'rastrear {correlation}', 'rastrear {correlation}'],
    { args: { correlation: { type: 'text', max_length: 255, label: translations(['correlation id', 'correlação', 'correlación']) } }, scopes: [SCOPES.readEvidence] }),
  builtIn('unresolved', ['What is in doubt', 'O que está em dúvida', 'Lo que está en duda'],
    ['unresolved', 'não resolvidos', 'sin resolver'], { scopes: [SCOPES.readEffects] }),
];

// prettier-ignore
function forAdmins(roles: readonly string[], commands: Readonly<Record<string, string[]>>): WrittenDeclaration[] {
  const facts = {
    number: translations(['Number', 'Número', 'Número']), account: translations(['WhatsApp account', 'Conta do WhatsApp', 'Cuenta de WhatsApp']),
    roles: translations(['Roles', 'Papéis', 'Roles']),
  };
  const changesRole: Rest = {
    args: {
      role: { type: 'enum', values: [...roles], label: translations(['role', 'papel', 'rol']), ask: translations(['Which role?', 'Qual papel?', '¿Qué rol?']) },
      phone: { type: 'phone', label: translations(['phone', 'telefone', 'teléfono']) },
    },
    target: ['role', 'phone'], scopes: [SCOPES.manageAccess], idempotency: setsState, facts,
  };
  const switchesCommand: Rest = {
    args: { command: {
      type: 'enum', values: Object.keys(commands), aliases: commands, label: translations(['command', 'comando', 'comando']),
      ask: translations(['Which command?', 'Qual comando?', '¿Qué comando?']),
    } },
    target: ['command'], scopes: [SCOPES.pause], idempotency: setsState,
  };
  return [
    builtIn('grant', ['Give a role', 'Dar um papel', 'Dar un rol'],
      ['grant {role} to {phone}', 'conceder {role} a {phone}|conceder {role} para {phone}', 'conceder {role} a {phone}'],
      { ...changesRole, reply: translations(['{phone} now has the role {role}.', '{phone} agora tem o papel {role}.', '{phone} ahora tiene el rol {role}.']) }),
    builtIn('revoke', ['Take a role away', 'Retirar um papel', 'Quitar un rol'],
      ['revoke {role} from {phone}', 'revogar {role} de {phone}', 'revocar {role} de {phone}|revocar {role} a {phone}'],
      { ...changesRole, reply: translations(['{phone} no longer has the role {role}.', '{phone} não tem mais o papel {role}.', '{phone} ya no tiene el rol {role}.']) }),
    builtIn('reinstate', ['Give held roles back', 'Devolver papéis retidos', 'Devolver roles retenidos'],
      ['reinstate {person}', 'restabelecer {person}', 'restablecer {person}'],
      { args: { person: { type: 'id', prefix: 'A-', label: translations(['person', 'pessoa', 'persona']) } }, target: ['person'], scopes: [SCOPES.manageAccess], idempotency: setsState, facts,
        reply: translations(['{person} is no longer on hold. Roles given back:\n{result.roles}', '{person} não está mais em suspensão. Papéis devolvidos:\n{result.roles}', '{person} ya no está en suspensión. Roles devueltos:\n{result.roles}']),
        lists: { roles: { item: '• {item}', empty: translations(['None were waiting.', 'Não havia nenhum retido.', 'No había ninguno retenido.']) } } }),
    builtIn('pause', ['Pause a command for all', 'Pausar um comando', 'Pausar un comando'],
      ['pause {command}', 'pausar {command}', 'pausar {command}'],
      { ...switchesCommand, reply: translations(['{command} is paused.', '{command} está pausado.', '{command} está en pausa.']) }),
    builtIn('resume', ['Let a paused command run', 'Liberar um comando', 'Reactivar un comando'],
      ['resume {command}', 'retomar {command}', 'reanudar {command}'],
      { ...switchesCommand, reply: translations(['{command} can be used again.', '{command} voltou a funcionar.', '{command} vuelve a funcionar.']) }),
    builtIn('resolve', ['Settle or correct an outcome', 'Resolver ou corrigir um resultado', 'Resolver o corregir un resultado'],
      ['resolve {id} {outcome}', 'resolver {id} {outcome}', 'resolver {id} {outcome}'],
      { args: { id, outcome: {
          type: 'enum', values: ['done', 'failed'], label: translations(['done|failed', 'feito|falhou', 'hecho|fallido']),
          aliases: { failed: ['reversed', 'cancelled', 'estornado', 'cancelado', 'revertido'] },
          labels: { done: translations(['done', 'feito', 'hecho']), failed: translations(['failed', 'falhou', 'fallido']) },
          ask: translations(['What does the provider show?', 'O que o provedor mostra?', '¿Qué muestra el servicio externo?']),
        } },
        target: ['id'], scopes: [SCOPES.resolveEffects], idempotency: { class: 'I1', principal: 'tenant' },
        facts: { on_record: translations(['On record now', 'Consta agora', 'Consta ahora']),
          followed_by: translations(['Retried or undone since, by', 'Tentado de novo ou desfeito depois, por', 'Reintentado o deshecho después, por']) },
        reply: translations(['{id} is now recorded as: {outcome}.', '{id} agora consta como: {outcome}.', '{id} ahora consta como: {outcome}.']) }),
  ];
}

/** `commands` has the other words by which an admin may name each of the tenant's own, by id. */
export function builtInCommands(
  roles: readonly string[],
  commands: Readonly<Record<string, string[]>>,
  languages: LanguageNames,
): Declaration[] {
  return FILE.parse({
    commands: [
      ...FOR_EVERYONE,
      chooseLanguage(languages),
      ...FOR_AUDITORS,
      ...forAdmins(roles, commands),
    ],
  }).commands;
}

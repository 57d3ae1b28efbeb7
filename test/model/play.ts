// Plays one run with new people and payees, and keeps its transcript.
import type { Fault } from '../../src/simulator/faults.ts';
import { DAY, MINUTE, SECOND } from '../../src/values/time.ts';
import { answers, cut, isPost, losesAnswer } from '../support/faults.ts';
import type { World } from '../support/world.ts';
import { VERBS } from './business.ts';
import { payerOf } from './payer.ts';
import { APPROVER, PEOPLE, type Act, type Step } from './steps.ts';
import {
  codeIn,
  commandOf,
  isApprovalRequest,
  isQuestion,
  payeeName,
  requestIn,
  type Content,
  type Transcript,
  type Written,
} from './transcript.ts';

const FAULTS = {
  refuses: answers(422),
  'loses its answer': losesAnswer,
  'drops the request': cut,
  'is busy': answers(429, { 'retry-after': '120' }),
};
const pick = <T>(items: readonly T[], back: number) => items.at(-1 - (back % items.length));

/** What a person makes of an act, going by their own chat. Nothing, if it has no such message. */
function contentOf(act: Act, who: number, run: number, all: Transcript): Content | undefined {
  const received = all.received.filter((message) => message.who === who);
  const written = all.written.filter((message) => message.who === who && message.text);
  const commands = written.filter(({ text }) => requestIn(text!));
  switch (act.act) {
    case 'command':
    case 'typo':
    case 'partial': {
      const amount = VERBS[act.verb].invoice ? [] : [act.dollars, 'to'];
      const payee = act.act === 'partial' ? [] : [payeeName(act.verb, run, who)];
      const verb = act.act === 'typo' ? act.verb + act.verb.at(-1) : act.verb;
      return { text: [verb, ...amount, ...payee].join(' ') };
    }
    case 'value':
      return { text: act.of === 'amount' ? `${act.dollars}` : payeeName('tip', run, who) };
    case 'say':
      return { text: act.text };
    case 'quote': {
      const among = { questions: received.filter(isQuestion), received, written }[act.among];
      const quoted = pick<{ id: string }>(among, act.back);
      return { text: act.text, quotes: quoted?.id ?? 'wamid.from-another-system' };
    }
    case 'tap': {
      const offers = received.filter(({ buttons, rows }) => buttons.length + rows.length > 0);
      const message = pick(offers, act.back);
      const choices = message ? [...message.buttons, ...message.rows] : [];
      return message && { tap: choices[act.choice % choices.length].id, quotes: message.id };
    }
    case 'code': {
      const asking = received.filter((each) => codeIn(each.text) || isApprovalRequest(each));
      const message = pick(asking, act.back);
      const code = message && codeIn(message.text);
      return message && { text: code ? `confirm ${code}` : `approve ${commandOf(message)}` };
    }
    case 'name': {
      const id = pick([...new Set(received.flatMap((each) => commandOf(each) ?? []))], act.back);
      return id ? { text: `${act.word} ${id}` } : undefined;
    }
    case 'resend': {
      const original = pick(commands, act.back);
      return original && { text: original.text };
    }
    case 'change': {
      const original = pick(commands, act.back);
      return original && { change: { kind: act.kind, of: act.named ? original.id : null } };
    }
  }
}

function fieldsOf({ text, tap, change }: Content) {
  if (tap) {
    const interactive = { type: 'button_reply', button_reply: { id: tap, title: 'Tapped' } };
    return { type: 'interactive', interactive };
  }
  if (!change) return { type: 'text', text: { body: text } };
  const { kind, of } = change;
  if (of) return { type: kind, [kind]: { original_message_id: of } };
  // Meta has no `unsupported.type` for a deletion.
  const unsupported = { type: kind === 'edit' ? kind : 'unknown' };
  return { type: 'unsupported', unsupported, errors: [{ code: 131051 }] };
}

export async function play(world: World, run: number, steps: readonly Step[]) {
  const { meta, bank } = world;
  const people = Array.from({ length: PEOPLE }, () => world.person());
  const accountant = world.person();
  const approver = people[APPROVER];
  await world.admin.sayAndConfirm(`grant approver to ${approver.number}`);
  await approver.exchange(approver.compose({ type: 'reaction', reaction: {} }));

  const transcript: Transcript = { written: [], received: [], books: [], ledger: [], log: [] };
  const { written, received, books, log } = transcript;
  const webhooks: { who: number; body: object; messages: Written[] }[] = [];
  const faults: Fault[] = [];
  let [round, place] = [0, 0];
  const numberOf = (id: string) => `#${[...written, ...received].find((m) => m.id === id)?.place}`;

  const payer = payerOf(world, transcript, () => ({ round, place: ++place }));

  const stopListening = meta.onSent((sent) => {
    const who = people.findIndex(({ number }) => number === `+${sent.to}`);
    if (who < 0) return;
    const time = world.now().getTime();
    received.push({ ...sent, who, time, round, place: ++place, booked: books.length });
    const buttons = sent.buttons.map(({ title }) => ` [${title}]`).join('');
    log.push(`#${place}   to ${who}: ${sent.text.replace(/\n+/g, ' / ')}${buttons}`);
  });
  const stopBooking = bank.faults.always(isPost, (act) => {
    const { command } = bank.requests.findLast(isPost)!.body as { command: string };
    return (faults.shift() ?? ((act) => act()))(() => {
      const before = bank.payments.length;
      const answer = act();
      for (const { id, path, to, cents, status } of bank.payments.slice(before)) {
        books.push({ id, command, path, to, cents, round, ...(status && { changes: [] }) });
        log.push(`BANK ${path} ${cents} ${to} for ${command}`);
        if (status === 'paid') payer.paidAtOnce(books.at(-1)!);
      }
      return answer;
    });
  });

  function compose(who: number, acts: Act[]) {
    const time = Math.floor(world.now().getTime() / SECOND) * SECOND;
    const from = people[who].number.slice(1);
    const messages: Written[] = [];
    for (const act of acts) {
      const content = contentOf(act, who, run, transcript);
      if (!content) continue;
      const id = `wamid.run-${run}-${++place}`;
      messages.push({ ...content, who, id, place, time, round: Infinity });
      written.push(messages.at(-1)!);
      const { text, tap, change, quotes } = content;
      const what = change ? `${change.kind} ${change.of && numberOf(change.of)}` : text;
      const tapped = received.flatMap((m) => [...m.buttons, ...m.rows]).find((c) => c.id === tap);
      log.push(
        `#${place} from ${who}: ${what ?? `[${tapped?.title}]`} ${quotes ? `(on ${numberOf(quotes)})` : ''}`,
      );
    }
    const body = meta.envelope({
      contacts: [{ wa_id: from }],
      messages: messages.map((message) => ({
        from,
        id: message.id,
        timestamp: String(time / SECOND),
        ...(message.quotes && { context: { id: message.quotes } }),
        ...fieldsOf(message),
      })),
    });
    return { who, body, messages };
  }

  async function deliver(webhook: (typeof webhooks)[number] | undefined, remark?: string) {
    if (!webhook) return;
    if (remark) log.push(`${webhook.messages.map(({ id }) => numberOf(id)).join(' ')} ${remark}`);
    for (const message of webhook.messages) message.round = Math.min(message.round, round);
    await people[webhook.who].exchange(webhook.body);
  }
  const onTheWay = () => webhooks.filter(({ messages }) => messages[0].round === Infinity);

  async function take(step: Step) {
    round++;
    switch (step.step) {
      case 'write': {
        const webhook = compose(step.who, step.acts);
        if (webhook.messages.length === 0) return;
        webhooks.push(webhook);
        if (step.late || webhook.messages.length > 1)
          log.push(step.late ? '(late)' : '(one batch)');
        // WhatsApp's times are whole seconds, so only a later second shows that a reply came after.
        return step.late ? world.pass(SECOND) : deliver(webhook);
      }
      case 'arrive':
        return deliver(pick(onTheWay(), step.back), 'arrives');
      case 'redeliver':
        return deliver(pick(webhooks, step.back), 'is delivered, perhaps again');
      case 'wait':
        log.push(`${step.seconds} s pass`);
        return world.pass(step.seconds * SECOND);
      case 'bill': {
        const text = `bill ${step.dollars} for ${payeeName(step.verb, run, step.who)}`;
        log.push(`The accountant: ${text}`);
        return accountant.say(text);
      }
      case 'bank':
        return payer.change(step);
      case 'early':
        return payer.payNextAtOnce();
      case 'release':
        return payer.release();
      case 'fault':
        log.push(`The bank ${step.fault}, next time`);
        return faults.push(FAULTS[step.fault]);
    }
  }

  try {
    for (const step of steps) await take(step);
    while (onTheWay().length > 0) await take({ step: 'arrive', back: 0 });
    await take({ step: 'release' });
    await take({ step: 'wait', seconds: (15 * MINUTE) / SECOND });
    // Ends the watch on failed effects, so that a run costs no more for those before it.
    await take({ step: 'wait', seconds: (2 * DAY) / SECOND });
  } finally {
    stopListening();
    stopBooking();
  }
  const ledger = await world.sql(
    'SELECT command_id AS command, state, reason, attention FROM onceward.effects WHERE command_id = ANY($1)',
    [received.flatMap((message) => commandOf(message) ?? [])],
  );
  transcript.ledger.push(...(ledger as Transcript['ledger']));
  await payer.failTheRest();
  await world.admin.sayAndConfirm(`revoke approver from ${approver.number}`);
  return transcript;
}

// Each rule of the chaos run's checker must be able to fail: a true run passes, and each lie is found.
import { check, checkAfterRestore } from '../../chaos/check/check.ts';
import { countLosses, countPaidAfterFailing } from '../../chaos/check/losses.ts';
import type {
  Arrival,
  Change,
  NotificationRequest,
  Observations,
  Reply,
  SentCommand,
} from '../../chaos/check/observations.ts';
import type { Tables } from '../../chaos/check/tables.ts';
import * as wording from '../../chaos/check/wording.ts';
import { en } from '../../src/conversation/languages/en.ts';

type Run = Observations & { readonly tables: Tables };

const NO_TABLES: Tables = {
  orders: [],
  products: [],
  parcels: [],
  ledger: [],
  commands: [],
  inbox: [],
};
const NOTHING: Run = {
  ...{ commands: [], strayReplies: [], acknowledged: new Set(), payments: [], changes: new Map() },
  ...{ apiRequests: [], arrivals: [], optOuts: [], lostAnswers: new Set(), outages: [] },
  tables: NO_TABLES,
};
const SENT = { phone: '+1', promptAnswer: 'Confirm', sentAt: 0, replyPattern: /./ } as const;
const PAYMENT = { id: 'BANK-1', path: '/payouts', reference: 'e1', to: 'S', cents: 100 };

const told = (text: string, at = 50, paymentsMade = 1): Reply => ({ text, at, paymentsMade });
const DONE = told('*Done* · C-1\nPaid $1.00 to S.', 90);
const FAILED = '*Failed* · C-1\npay $1.00 to S';

/** A payment that the bank made, and that the ledger has in `state`. */
function payout(replies: Reply[], more: Partial<Run> = {}, state = 'succeeded'): Run {
  const action = { kind: 'pay', text: 'pay $1 to S', supplier: 'S', cents: 100 } as const;
  const reason = state === 'reversed' ? state : null;
  return {
    ...NOTHING,
    commands: [{ ...SENT, ...action, answers: ['quote'], replies }],
    payments: [PAYMENT],
    tables: {
      ...NO_TABLES,
      ledger: [{ id: 'e1', command_id: 'C-1', state, reason, attention: null }],
    },
    ...more,
  };
}

function pending(replies: Reply[], state: string, ...story: [Change['status'], number][]): Run {
  const changes = story.map(([status, at]) => ({ status, at, callback: 'prompt' }));
  return payout(replies, { changes: new Map([['BANK-1', changes]]) }, state);
}

function order(...replies: Reply[]): Run {
  const action = { kind: 'order', text: 'order 2 latte', product: 'latte', quantity: 2 } as const;
  const row = { id: 'ORD-1', command_id: 'C-2', phone: '+1', product_id: 'latte', quantity: 2 };
  return {
    ...NOTHING,
    commands: [{ ...SENT, ...action, answers: ['tap'], replies }],
    tables: { ...NO_TABLES, orders: [{ ...row, cancelled: false }] },
  };
}

const arrival = (at: number, more: Partial<Arrival> = {}): Arrival => ({
  ...{ phone: '+2', parcel: 'P', at, notificationId: 'n1', messageId: `m${at}` },
  ...more,
});

function notified(
  arrivals: Arrival[],
  more: Partial<Run> = {},
  outcome: NotificationRequest['outcome'] = 'accepted',
): Run {
  const request = { parcel: 'P', phone: '+2', from: 30, to: 40, outcome };
  return { ...NOTHING, apiRequests: [request], arrivals, ...more };
}

function stopped(stopAt: number, startAt: number): Partial<Run> {
  const [stop, start] = [
    { from: stopAt, to: stopAt + 5 },
    { from: startAt, to: startAt + 5 },
  ];
  return { optOuts: [{ phone: '+2', stop, start }] };
}

const DISCARDED: SentCommand = {
  ...{ ...SENT, kind: 'announce', text: 'announce P to +2', parcel: 'P', customer: '+2' },
  ...{ promptAnswer: 'Discard', answers: ['tap'], replies: [told('*Discarded* · C-1')] },
};
const stray = (text: string): Partial<Run> => ({
  strayReplies: [{ phone: '+1', text, replyId: 'r' }],
});
const REVERSED = `${FAILED}\n${en.reason.reversed}`;
const LOST_TIME = { from: 20, to: 60 };
const problemsOf = (run: Run): string[] => [...check(run, run.tables)];

describe("the chaos run's checker", () => {
  test.each<[string, Run]>([
    ['a payment', payout([told('*Not known yet* · C-1', 10, 0), DONE])],
    [
      'a pending payment that fails',
      pending([told(`${FAILED}\n${en.command.nothingMoved}`)], 'failed', ['failed', 20]),
    ],
    ['a reversal', pending([DONE, told(REVERSED, 99)], 'reversed', ['paid', 20], ['reversed', 95])],
    [
      'an attempt that another replaced',
      order(
        told(`*Not done* · C-1\n${en.command.nothingChanged}`),
        told('*Not done* · C-1 → *Done* · C-2'),
      ),
    ],
    ['a notification', notified([arrival(50)])],
    [
      'a copy after a lost answer',
      notified([arrival(50), arrival(60)], { lostAnswers: new Set(['m50']) }),
    ],
    [
      'a copy after a kill',
      notified([arrival(50), arrival(60)], { outages: [{ from: 51, to: 55 }] }),
    ],
    ['a notification that a later STOP suppressed', notified([], stopped(45, 80))],
    ['a refusal after STOP', notified([], stopped(10, 80), 'opted_out')],
    ['a discarded command that notifies nobody', { ...NOTHING, commands: [DISCARDED] }],
  ])('passes %s', (_, run) => {
    expect(problemsOf(run)).toEqual([]);
  });

  test.each<[string, Run, RegExp]>([
    [
      '"Done" before the bank paid',
      payout([told('*Done* · C-1', 10, 0), DONE]),
      /had not been done/,
    ],
    [
      '"already done" before the bank paid',
      payout([told(`*In progress* · C-1\n${en.command.alreadyDone}`, 10, 0), DONE]),
      /had not been done/,
    ],
    [
      '"Done" before the payer paid',
      pending([told('*Done* · C-1'), DONE], 'succeeded', ['paid', 60]),
      /had not been done/,
    ],
    [
      '"no money moved" after the bank paid',
      payout([told(`${FAILED}\n${en.command.nothingMoved}`), DONE]),
      /the bank had the payment/,
    ],
    [
      '"no money moved" before the bank paid',
      payout([told(`*In progress* · C-1\n${en.command.nothingMoved}`, 10, 0), DONE]),
      /C-1 took effect/,
    ],
    [
      'an attempt that "moved no money", and did',
      payout([told(`*In progress* · C-1\n${en.command.nothingMovedByAttempt}`), DONE]),
      /C-1 took effect/,
    ],
    [
      '"Failed" while a payment is pending',
      pending([told(FAILED), told(FAILED, 70)], 'failed', ['failed', 60]),
      /C-1 took effect/,
    ],
    [
      'a reversal before it happened',
      pending([told(REVERSED)], 'reversed', ['paid', 20], ['reversed', 95]),
      /had not been reversed/,
    ],
    [
      "another payment's code",
      payout([told('*In progress* · C-1\nwith the code BANK-2'), DONE]),
      /another payment's/,
    ],
    [
      'a placed order that "changed nothing"',
      order(told('*Expired* · C-2'), told('*Done* · C-2')),
      /C-2 took effect/,
    ],
    [
      'a replaced attempt that took effect',
      order(told('*Not done* · C-2 → *Done* · C-3')),
      /C-2 took effect/,
    ],
    [
      'two commands for one payment',
      payout([told('*To confirm* · C-9'), DONE]),
      /became C-9 and C-1/,
    ],
    ['two payments', payout([DONE], { payments: [PAYMENT, PAYMENT] }), /took effect 2 times/],
    ['another amount', payout([DONE], { payments: [{ ...PAYMENT, cents: 1 }] }), /paid 1 cents/],
    ['a message that was set aside', payout([DONE], stray(en.chat.parked)), /^unexpected/],
    [
      'a command that "did nothing"',
      payout([told(`*In progress* · C-1\n${en.command.nothingByMessage}`), DONE]),
      /^unexpected/,
    ],
    [
      'a refused quote that confirmed',
      payout([DONE], stray(en.chat.quoteUnknown)),
      /1 quotes did nothing/,
    ],
    ['a message that was never handled', { ...NOTHING, acknowledged: new Set(['m']) }, /^lost/],
    ['a notification that never came', notified([]), /never arrived/],
    ['one that never came after START', notified([], stopped(0, 10)), /never arrived/],
    ['one for the wrong person', notified([arrival(50, { phone: '+3' })]), /went to \+3/],
    [
      'one for a discarded command',
      { ...NOTHING, commands: [DISCARDED], arrivals: [arrival(50)] },
      /never accepted/,
    ],
    ['one that nobody asked for', { ...NOTHING, arrivals: [arrival(50)] }, /nobody asked/],
    [
      'a copy with no cause',
      notified([arrival(50), arrival(60)], { outages: [{ from: 9000, to: 9001 }] }),
      /arrived 2 times/,
    ],
    [
      'two notifications for one key',
      notified([arrival(50), arrival(60, { notificationId: 'n2' })], {
        lostAnswers: new Set(['m50']),
      }),
      /arrived 2 times/,
    ],
    ['one that was accepted after STOP', notified([], stopped(10, 80)), /accepted after STOP/],
    ['one that came after STOP', notified([arrival(50)], stopped(10, 80)), /came after STOP/],
    ['a refusal after START', notified([], stopped(0, 10), 'opted_out'), /had not said STOP/],
    ['an error from the API', notified([], {}, 'other'), /neither took nor refused/],
    ['an unanswered STOP', { ...NOTHING, ...stopped(0, Infinity) }, /^unanswered/],
  ])('finds %s', (_, run, problem) => {
    expect(problemsOf(run)).toContainEqual(expect.stringMatching(problem));
  });

  test('after a restore, a forgotten payment is counted, and a second one is a problem', () => {
    const forgotten = payout([DONE], { acknowledged: new Set(['m']) });
    expect([...checkAfterRestore(forgotten, NO_TABLES, LOST_TIME)]).toEqual([]);
    expect(countLosses(forgotten, NO_TABLES)).toEqual({ messages: 1, commands: 1, payments: 1 });

    const doubled = payout([DONE], { payments: [PAYMENT, { ...PAYMENT, reference: 'e2' }] });
    expect([...checkAfterRestore(doubled, NO_TABLES, LOST_TIME)]).toEqual([
      expect.stringMatching(/^duplicate/),
    ]);
  });

  test('only a failure from the lost time may be paid after a restore, and it is counted', () => {
    const [before, during] = [payout([told(FAILED, 10, 0)]), payout([told(FAILED, 30, 0)])];
    expect([...checkAfterRestore(before, before.tables, LOST_TIME)]).toHaveLength(1);
    expect([...checkAfterRestore(during, during.tables, LOST_TIME)]).toEqual([]);
    expect(countPaidAfterFailing(during, during.tables, LOST_TIME)).toBe(1);
  });

  test('knows every English text that says that something was done, or that nothing was', () => {
    const claim =
      /no money|nothing was (done|changed)|(did|changed|moved|started) nothing|already done|did (not )?go through|did not send|never started/i;
    const patterns = Object.values(wording).filter((value) => value instanceof RegExp);
    const claims = [en.reason, en.objection, en.command, en.chat, en.choice, en.offer]
      .flatMap((texts) => Object.values<string>(texts))
      .filter((text) => claim.test(text));

    expect(claims.length).toBeGreaterThan(30);
    expect(claims.filter((text) => !patterns.some((pattern) => pattern.test(text)))).toEqual([]);
    expect([...wording.DONE_STATES, ...wording.NOT_DONE_STATES].sort()).toEqual(
      Object.entries(en.state)
        .filter(([state]) => !/^awaiting|executing|unknown/.test(state))
        .map(([, word]) => word)
        .sort(),
    );
  });
});

// The lines that say what happened in a run.
import { countLosses, countPaidAfterFailing, type Losses } from './check/losses.ts';
import type { Observations } from './check/observations.ts';
import type { Tables } from './check/tables.ts';
import { headlineOf } from './check/wording.ts';
import type { Restore } from './restore.ts';
import type { World } from './world.ts';

function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const entries = [...counts].map(([name, count]) => `${name} ${count}`);
  return entries.sort().join(', ') || 'none';
}

export async function describeRun(world: World, sendingSeconds: number): Promise<string[]> {
  const { options, postgres, standIns, users, customers, payers, poster, faults } = world;
  const { payments, callbacks } = standIns.bank;
  const outcomes = await postgres.sql<{ state: string }>('SELECT state FROM onceward.commands');
  const [zone] = await postgres.sql<{ TimeZone: string }>('SHOW TimeZone');
  const { length: sent } = users.commands;
  const told = users.commands.flatMap(({ replies }) =>
    replies.flatMap(({ text }) => headlineOf(text)?.currentState ?? []),
  );
  const reached = new Set(customers.arrivals.map(({ parcel }) => parcel)).size;
  const optOuts = [...customers.optOuts.values()];
  return [
    `Seed ${options.seed}: ${sent} commands in ${poster.tries} posts, sent in ${Math.round(sendingSeconds)} s, ${(sent / sendingSeconds).toFixed(1)} a second.`,
    `PostgreSQL ran in ${String(zone?.TimeZone)}${options.pgbouncer ? ', behind PgBouncer' : ''}.`,
    `Faults: ${tally(faults.names)}.`,
    `Users: ${tally(users.events)}.`,
    `Replies: ${tally(told)}.`,
    `${reached} notifications arrived, with ${customers.arrivals.length - reached} more copies. Asked of the API: ${tally(customers.apiRequests.map(({ outcome }) => outcome))}.`,
    `${optOuts.length} customers said STOP, and ${optOuts.filter(({ start }) => start).length} of them START.`,
    `${payers.changes.size} payments began as pending: ${tally(payers.events())}.`,
    `The bank posted ${callbacks.answers.length} callbacks, of which ${callbacks.answers.filter((status) => status !== 200).length} had to be sent again.`,
    `Outcomes: ${tally(outcomes.map(({ state }) => state))}. The bank made ${payments.length} payments.`,
  ];
}

export function describeRestore(restore: Restore, seen: Observations, tables: Tables): string[] {
  const { lostTime, lost, prospects } = restore;
  const listOf = ({ messages, commands, payments }: Losses): string =>
    `${messages} acknowledged messages, ${commands} commands, and ${payments} payments that the bank made`;
  return [
    `The promoted standby lacked ${listOf(lost)}.`,
    `The restore listed: ${tally(prospects)}.`,
    `After redeliveries and taps, the database lacks ${listOf(countLosses(seen, tables))}.`,
    `${countPaidAfterFailing(seen, tables, lostTime)} payments failed in the lost time, and were paid when their Confirm came again.`,
  ];
}

/** As JSON, all that the first hundred people with a problem sent and received. */
export function chatsNamedIn(problems: readonly string[], seen: Observations): string {
  const phones = [...new Set(problems.flatMap((problem) => /\+\d+/.exec(problem) ?? []))];
  const named = new Set(phones.slice(0, 100));
  const { commands, strayReplies, apiRequests, arrivals, optOuts } = seen;
  const chats = [...commands, ...strayReplies, ...apiRequests, ...arrivals, ...optOuts];
  return JSON.stringify(
    chats.filter(({ phone }) => named.has(phone)),
    null,
    1,
  );
}

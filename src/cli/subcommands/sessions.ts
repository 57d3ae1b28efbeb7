import type { Command } from 'commander';
import { subcommandsOf } from '../shared/add-command.ts';
import { allOf, configuredApi, request } from '../shared/api-client.ts';
import { printPage, type Listed } from '../shared/output.ts';

const PATH = '/v1/console-sessions';

async function list(options: { readonly json?: true }): Promise<void> {
  const items = await allOf<Listed>(configuredApi(), PATH);
  const columns = ['id', 'actor_id', 'name', 'started_at', 'expires_at'];
  printPage({ items, next_cursor: null }, columns, options);
}

async function end(id: string): Promise<void> {
  const path = `${PATH}/${encodeURIComponent(id)}`;
  const ended = await request<{ actor_id: string }>(configuredApi(), path, undefined, 'DELETE');
  console.log(`That session of ${ended.actor_id} has ended.`);
}

export function define(program: Command): void {
  const add = subcommandsOf(program, 'sessions', 'see who is signed in to the console from chat');
  add('list', 'list the live sessions', 'list').option('--json', 'print JSON').action(list);
  add('end <id>', 'end a session', 'end 5b0e…c1').action(end);
}

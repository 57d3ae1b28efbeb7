import type { JSX } from 'preact';
import { request } from '../../api/client.ts';
import { useLoad } from '../../api/hooks.ts';
import type { Definition, Page } from '../../api/types.ts';
import { View } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Badge, Tags, words } from '../../ui/values.tsx';
import { TABS, TryPhrase } from './parts.tsx';

const UNITS = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
] as const;

/** As a registry writes it. */
function durationOf(milliseconds: number): string {
  const [unit, length] = UNITS.find(
    ([, size]) => milliseconds > size && milliseconds % size === 0,
  ) ?? ['s', 1000];
  return `${milliseconds / length}${unit}`;
}

export function Definitions(): JSX.Element {
  return (
    <View title="Registry" tabs={TABS}>
      <Table
        of={useLoad(
          'commands',
          async () => (await request<Page<Definition>>('/v1/registry/commands')).items,
        )}
        idOf={({ id }) => id}
        empty="The registry has no commands yet."
        columns={{
          Command: ({ id, summary, phrases, paused }) => (
            <>
              <b>{id}</b> {paused && <Badge of="paused" />}
              <small>{phrases[0] ?? summary}</small>
            </>
          ),
          Class: (command) => command.class,
          Window: ({ window_ms }) => (window_ms === null ? '–' : durationOf(window_ms)),
          Shield: ({ shields }) => shields.join(', ') || '–',
          Confirm: ({ confirm, step_up }) =>
            `${words(confirm)}${step_up ? `, ${step_up === 'totp' ? 'TOTP' : step_up}` : ''}`,
          Scopes: ({ scopes }) => <Tags of={scopes} />,
        }}
      />
      <TryPhrase />
    </View>
  );
}

import type { ComponentChildren, JSX } from 'preact';
import type { List, Load } from '../api/hooks.ts';
import { Empty, Loaded } from './states.tsx';

interface Props<Item> {
  readonly of: Load<readonly Item[]> & Partial<Pick<List<Item>, 'more'>>;
  /** Each heading, with its cell. */
  readonly columns: Readonly<Record<string, ((item: Item) => ComponentChildren) | false>>;
  readonly empty: string;
  readonly idOf: (item: Item) => string | number;
}

/** At phone width each row becomes a card, with its headings beside the cells. */
export function Table<Item>({ of, columns, empty, idOf }: Props<Item>): JSX.Element {
  const shown = Object.entries(columns).flatMap(([heading, cell]) =>
    cell ? [{ heading, cell }] : [],
  );
  return (
    <Loaded of={of}>
      {(items) =>
        items.length === 0 ? (
          <Empty>{empty}</Empty>
        ) : (
          <>
            <table>
              <thead>
                <tr>
                  {shown.map(({ heading }) => (
                    <th key={heading} scope="col" data-heading={heading}>
                      {heading}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {items.map((item) => (
                  <tr key={idOf(item)}>
                    {shown.map(({ heading, cell }) => (
                      <td key={heading} data-heading={heading}>
                        <div>{cell(item)}</div>
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
            {of.more && <button onClick={of.more}>Show more</button>}
          </>
        )
      }
    </Loaded>
  );
}

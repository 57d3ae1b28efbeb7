import type { JSX } from 'preact';
import type { Command } from '../../api/types.ts';
import { Section } from '../../ui/layout.tsx';

interface Line {
  readonly item: string;
  readonly quantity: number | string;
}

/** A table for each argument that is a list, with the label that was shown for an item if it has one. */
export function Lists({ command }: { readonly command: Command }): JSX.Element {
  const lists = Object.entries(command.envelope.args).filter((entry): entry is [string, Line[]] =>
    Array.isArray(entry[1]),
  );
  const labelOf = (name: string, item: string): string =>
    command.labels.find(({ arg, id }) => arg === name && id === item)?.label ?? item;
  return (
    <>
      {lists.map(([name, lines]) => (
        <Section key={name} title={`List: ${name}`}>
          <table>
            <thead>
              <tr>
                <th scope="col">Item</th>
                <th scope="col">Quantity</th>
              </tr>
            </thead>
            <tbody>
              {lines.map(({ item, quantity }) => (
                <tr key={item}>
                  <td data-heading="Item">
                    <span class="typed">{labelOf(name, item)}</span>
                  </td>
                  <td data-heading="Quantity">{quantity}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Section>
      ))}
    </>
  );
}

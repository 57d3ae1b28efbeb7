import type { JSX } from 'preact';
import { amountText } from '../../ui/values.tsx';
import { dayText } from './format.ts';
import type { Total } from './types.ts';

const DAY = 86_400_000;
/** More bars than this would be too thin to see. */
const MOST_DAYS = 93;

interface Props {
  readonly title: string;
  /** What succeeded on each day that has any, oldest first. All are of one kind. */
  readonly totals: readonly Total[];
  readonly from: string | undefined;
  readonly through: string | undefined;
}

function daysOf({ totals, from, through }: Props): string[] {
  const [first, last] = [totals[0]?.day, totals.at(-1)?.day].map((day) => Date.parse(day ?? ''));
  const [start, end] = [from, through].map((day) => Date.parse(day?.slice(0, 10) ?? ''));
  const length = (a = NaN, b = NaN): number => (b - a) / DAY + 1;
  const [count, until = NaN] =
    length(start, end) <= MOST_DAYS
      ? [length(start, end), end]
      : [Math.min(length(first, last), MOST_DAYS), last];
  return Array.from({ length: count }, (_, index) =>
    new Date(until - (count - 1 - index) * DAY).toISOString().slice(0, 10),
  );
}

/** One currency and one direction, since no two of them share a scale. */
export function DayChart(props: Props): JSX.Element {
  const days = daysOf(props);
  const amounts = new Map(props.totals.map(({ day, amount }) => [day, amount]));
  const highest = days
    .map((day) => amounts.get(day) ?? '0')
    .reduce((most, amount) => (Number(amount) > Number(most) ? amount : most), '0');
  const told = (day: string): string => `${dayText(day)}: ${amountText(amounts.get(day) ?? '0')}`;
  const paid = days.filter((day) => amounts.has(day));
  return (
    <figure class="chart">
      <h3>{props.title}</h3>
      <span class="muted">{amountText(highest)}</span>
      <div class="bars" role="img" aria-label={`${props.title}. ${paid.map(told).join('. ')}`}>
        {days.map((day) => (
          <div key={day} title={told(day)}>
            <span
              class="swatch executed"
              style={{ height: `${(100 * Number(amounts.get(day) ?? 0)) / Number(highest)}%` }}
            />
          </div>
        ))}
      </div>
      <div class="marks muted">
        {[...new Set([days[0], days.at(-1)])].map(
          (day) => day && <span key={day}>{dayText(day)}</span>,
        )}
      </div>
    </figure>
  );
}

// The parts of a day that tell 3 in the morning from 3 in the afternoon. All words are folded.

/** Each with the hours that it covers, from the first up to the second. */
const PERIODS = {
  am: { hours: [0, 12], words: 'am' },
  pm: { hours: [12, 24], words: 'pm' },
  dawn: { hours: [0, 7], words: '(?:d[ae] |na |(?:de|en|por) la )?madrugada' },
  // Without its article, `mañana` is tomorrow.
  morning: {
    hours: [0, 12],
    words: '(?:in the )?morning|(?:d[ae] |na |pela )?manha|(?:de|en|por) la manana',
  },
  midday: { hours: [11, 16], words: 'del mediodia' },
  afternoon: {
    hours: [12, 22],
    words: '(?:in the )?afternoon|(?:d[ae] |n?a |pela |(?:de|en|por|a) la )?tarde',
  },
  evening: { hours: [15, 24], words: '(?:in the )?evening' },
  night: {
    hours: [18, 6],
    words: '(?:at )?night|(?:d[ae] |n?a |pela )?noite|(?:(?:de|en|por|a) la |de )?noche',
  },
} as const;

export type Period = keyof typeof PERIODS;

const NAMED = Object.entries(PERIODS).map(
  ([period, { words }]) => [period as Period, new RegExp(`^(?:${words})$`)] as const,
);

/** Sources of regular expressions. `am` and `pm` only ever follow a time: `I am 3` has none. */
export const ANY_PERIOD = Object.values(PERIODS)
  .map(({ words }) => words)
  .join('|');
export const WORDED_PERIOD = ANY_PERIOD.replace('am|pm|', '');

/** The periods that these words name. */
export function periodsIn(...said: (string | undefined)[]): Period[] {
  return said.flatMap((words = '') => NAMED.find(([, form]) => form.test(words))?.[0] ?? []);
}

export function isInPeriod(period: Period, time: string): boolean {
  const [from, to] = PERIODS[period].hours;
  const hour = Number(time.slice(0, 2));
  return from < to ? hour >= from && hour < to : hour >= from || hour < to;
}

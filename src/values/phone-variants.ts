/** Each pattern captures what comes before the digits, the digits if present, and what follows. */
const OPTIONAL_DIGITS = [
  // Eight digits that start with 2 to 5 are a landline, and so somebody else's.
  { digits: '9', pattern: /^(\+55[1-9]{2})(9?)([016-9]\d{7})$/ },
  { digits: '1', pattern: /^(\+52)(1?)([2-9]\d{9})$/ },
  { digits: '9', pattern: /^(\+54)(9?)([1-3]\d{9})$/ },
  // Older accounts keep the number that they had before Cameroon and Benin were renumbered.
  { digits: '6', pattern: /^(\+237)(6?)([5-9]\d{7})$/ },
  { digits: '01', pattern: /^(\+229)(01|)([4-9]\d{7})$/ },
  // So in Côte d'Ivoire, where the old number's second digit told its network, and so its new prefix.
  { digits: '01', pattern: /^(\+225)(01|)([04-9][0-3]\d{6})$/ },
  { digits: '05', pattern: /^(\+225)(05|)([04-9][4-6]\d{6})$/ },
  { digits: '07', pattern: /^(\+225)(07|)([04-9][7-9]\d{6})$/ },
];

/** The other forms under which WhatsApp may deliver the same person's number. */
export function phoneVariants(e164: string): string[] {
  return OPTIONAL_DIGITS.flatMap(({ digits, pattern }) => {
    const [, before, present, after] = pattern.exec(e164) ?? [];
    return before && after ? [before + (present ? '' : digits) + after] : [];
  });
}

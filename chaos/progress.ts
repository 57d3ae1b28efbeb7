import type { World } from './world.ts';

const EVERY_SECONDS = 15;
const LONGEST_SILENCE_SECONDS = 300;

/** Prints the rate until the returned function is called, and gives the run up if nobody gets a reply. */
export function showProgress({ users, standIns, poster, options, giveUp }: World): () => void {
  let [seconds, sentBefore, repliesBefore, silentFor] = [0, 0, 0, 0];
  const timer = setInterval(() => {
    const [sent, replies] = [users.commands.length, standIns.meta.sent.length];
    const unanswered = users.commands.filter((command) => command.replies.length === 0).length;
    seconds += EVERY_SECONDS;
    const rate = ((sent - sentBefore) / EVERY_SECONDS).toFixed(1);
    console.error(
      `${seconds} s: ${sent} of ${options.total} commands sent, ${rate} a second now and ${(sent / seconds).toFixed(1)} in all. ${unanswered} have no reply yet, and ${poster.pending} posts wait.`,
    );
    silentFor = replies > repliesBefore ? 0 : silentFor + EVERY_SECONDS;
    if (silentFor >= LONGEST_SILENCE_SECONDS) giveUp.abort();
    [sentBefore, repliesBefore] = [sent, replies];
  }, EVERY_SECONDS * 1000);
  return () => clearInterval(timer);
}

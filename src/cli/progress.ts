const QUIET_MS = 1000;
const REFRESH_MS = 250;
const CLEAR_LINE = '\r\x1b[K';

const BAR_WIDTH = 30;

export const progressBar = (done: number, total: number) =>
  `[${'#'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '-')}]`;

/** One line on a terminal's stderr that says what a long wait is for. Anywhere else it prints nothing. */
export function startProgress(): { update: (message: string) => void; stop: () => void } {
  const { stderr } = process;
  const began = Date.now();
  let message = 'Working';
  let isShown = false;
  const draw = () => {
    if (!stderr.isTTY || Date.now() - began < QUIET_MS) return;
    const line = `${message.replace(/\p{Cc}/gu, ' ')} (${Math.round((Date.now() - began) / 1000)} s)`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    isShown = true;
  };
  const timer = setInterval(draw, REFRESH_MS);
  return {
    update: (latest) => void (message = latest),
    stop() {
      clearInterval(timer);
      if (isShown) stderr.write(CLEAR_LINE);
      isShown = false;
    },
  };
}

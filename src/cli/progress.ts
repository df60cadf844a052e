/** A scan that ends sooner shows no bar. */
const DELAY_MS = 1000;
const REDRAW_MS = 100;
const WIDTH = 24;

const CLEAR_LINE = '\r\x1b[K';

/** A bar on a terminal's current line. It never hides the cursor, so Ctrl-C has nothing to restore. */
export class ProgressBar {
  readonly #write: (text: string) => void;
  #nextDraw = Date.now() + DELAY_MS;
  #isShown = false;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  update(done: number, total: number): void {
    if (done === total || Date.now() < this.#nextDraw) return;
    this.#nextDraw = Date.now() + REDRAW_MS;
    this.#isShown = true;
    const bar = '█'.repeat(Math.floor((done / total) * WIDTH)).padEnd(WIDTH, '░');
    this.#write(`${CLEAR_LINE}${bar} ${done}/${total} files`);
  }

  clear(): void {
    if (this.#isShown) this.#write(CLEAR_LINE);
    this.#isShown = false;
  }
}

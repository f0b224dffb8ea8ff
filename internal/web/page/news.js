// One line that says what came of the last thing that the user did, for a while.

const NEWS_MS = 4000;
const BAD_NEWS_MS = 12_000;

export class News {
  #news = { text: "", bad: false, until: 0 };
  #onNews;

  /** @param {() => void} onNews is called when the line appears, and when it has run out */
  constructor(onNews) {
    this.#onNews = onNews;
  }

  get news() {
    return performance.now() < this.#news.until ? this.#news : undefined;
  }

  /** @param {string} text @param {boolean} [bad] */
  tell(text, bad = false) {
    const lasts = bad ? BAD_NEWS_MS : NEWS_MS;
    this.#news = { text, bad, until: performance.now() + lasts };
    this.#onNews();
    setTimeout(this.#onNews, lasts + 1);
  }

  dismiss() {
    this.#news.until = 0;
  }
}

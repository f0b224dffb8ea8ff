// Fetches frames, one at a time, and keeps a replay's clock.

import { get, Refusal } from "./api.js";

/** @import {Frame, Setting} from "./types.js" */

// Milliseconds from one request to the next.
const LIVE_MS = 100;
const PLAYING_MS = 50;
const RESTING_MS = 500;
const RETRY_MS = 1000;

/** A live frame that was asked for longer ago than this is not shown as live. */
const STALE_MS = 2000;

export class Feed {
  /** @type {Frame | undefined} */ frame;
  /** @type {Setting | undefined} */ setting;
  /** The chosen robot. */ robot = "";
  /** Seconds into a replay. */ time = 0;
  playing = false;
  speed = 1;
  /** Whether the server wants a token, or another one. */ locked = false;

  #failure = "";
  #askedAt = performance.now(); // for the frame that is held
  #currentAt = performance.now(); // the same, for the last one without a problem
  #playedAt = 0;
  #changed = false;
  #wake = () => {};
  #liveMs;
  #path;

  /** @param {number} [liveMs] the time from one live frame to the next @param {() => string} [path] where frames come from, if not the whole fleet's */
  constructor(liveMs = LIVE_MS, path) {
    this.#liveMs = liveMs;
    this.#path = path;
  }

  /** Whether the fleet has been seen at all. */
  get begun() {
    return Boolean(this.frame && (this.setting ?? this.frame.places));
  }

  /** Why the frame is not to be trusted, if it is not. */
  get trouble() {
    if (this.#failure || this.frame?.replay) return this.#failure;
    return performance.now() - this.#askedAt > STALE_MS ? "the dashboard's server does not answer" : (this.frame?.problem ?? "");
  }

  /** Milliseconds since the fleet was last seen as it was. */
  get age() {
    return performance.now() - this.#currentAt;
  }

  /**
   * Never returns.
   * @param {(jumped: boolean) => void} show is called with each frame, and each failure to get one
   */
  async run(show) {
    for (;;) {
      const [began, jumped] = [performance.now(), this.#changed];
      this.#changed = false;
      await this.#fetch(began);
      show(jumped);
      if (this.#changed) continue;
      await new Promise((resolve) => {
        this.#wake = () => resolve(undefined);
        setTimeout(resolve, began + this.#pace() - performance.now());
      });
    }
  }

  /** Asks again at once. */
  refresh() {
    this.#changed = true;
    this.#wake();
  }

  /** @param {number} seconds */
  seek(seconds) {
    this.time = Math.max(0, seconds);
    this.#playedAt = performance.now();
    this.refresh();
  }

  /** @param {boolean} playing */
  play(playing) {
    this.playing = playing;
    this.seek(playing && this.frame?.time === this.frame?.replay?.end ? 0 : this.time);
  }

  /** @param {number} now */
  async #fetch(now) {
    if (this.playing && !this.#failure) this.time += (Math.max(0, now - this.#playedAt) / 1000) * this.speed;
    this.#playedAt = now;
    try {
      const t = this.time.toFixed(3);
      /** @type {Frame} */
      const frame = await (this.#path ? get(this.#path()) : get("frame", { robot: this.robot, t }));
      if (frame.fleet && frame.fleet !== this.setting?.id) this.setting = await get("fleet", { t });
      this.#accept(frame, now);
    } catch (error) {
      this.locked = error instanceof Refusal && (error.status === 401 || error.status === 403); // A token for orders alone may not read frames.
      this.#failure = error instanceof Refusal ? error.message : "the dashboard's server cannot be reached";
    }
  }

  /** @param {Frame} frame @param {number} askedAt */
  #accept(frame, askedAt) {
    [this.frame, this.#askedAt, this.#failure, this.locked] = [frame, askedAt, "", false];
    if (!frame.problem) this.#currentAt = askedAt;
    if (!frame.replay || this.#changed) return;
    const { origin, begin, end, reading } = frame.replay;
    this.time = Math.max(this.time, (begin - origin) / 1000);
    if (frame.time === end && !reading) [this.time, this.playing] = [(end - origin) / 1000, false];
  }

  #pace() {
    if (this.#failure) return RETRY_MS;
    if (this.playing) return PLAYING_MS;
    return this.frame?.replay || document.hidden ? Math.max(RESTING_MS, this.#liveMs) : this.#liveMs;
  }
}

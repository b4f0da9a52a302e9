// Marks that tell the compiler's warnings what a manager does. They are types alone: no value has these
// members. Each is optional, so that any manager can be given the mark, as `Manager & Commits`.

/** The manager takes every exit without an error for success, so a generator must not yield inside it. */
export interface Commits {
  readonly __commits__?: true;
}

/** What the manager sets up belongs to the task that entered it, so a generator must not yield inside it. */
export interface StaysInTask {
  readonly __staysInTask__?: true;
}

/** Work that goes on after the block loses nothing by the exit, so a promise may be returned without `await`. */
export interface HarmlessToOutlive {
  readonly __harmlessToOutlive__?: true;
}

/** The manager closes what it binds by one of the usual methods, so that must have one. */
export interface Closes {
  readonly __closes__?: true;
}

/** Bad input from the user. The command line prints its message alone and exits 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';

  /** @param code A stable name for the kind of problem, such as `NO_SUCH_PATH`. */
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

package uts.values;

/** Carries an exception that came out of the SDK, so that it is never mistaken for one of the driver's. */
public final class Thrown extends RuntimeException {
  private static final long serialVersionUID = 1;

  Thrown(Throwable cause) {
    super(null, cause, false, false);
  }

  /** Whether the JVM raised it, rather than a `throw` that the SDK's author wrote. */
  public boolean isCrash() {
    Throwable cause = getCause();
    return cause instanceof NullPointerException || cause instanceof ClassCastException
        || cause instanceof IndexOutOfBoundsException || cause instanceof ArithmeticException || cause instanceof Error;
  }
}

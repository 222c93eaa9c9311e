package uts.values;

/** Helpers for the binding table, which names this class `uts.Arguments`. */
public final class Arguments {
  private Arguments() {}

  /** The listener, or null if the flag is false. */
  public static Functional unlessFalse(Boolean flag, Functional listener) {
    return Boolean.FALSE.equals(flag) ? null : listener;
  }
}

package uts.values;

import java.util.List;
import java.util.Map;

/** The spec's lists and maps, until it is known what the SDK takes them as. */
final class Plain {
  record Items(List<Object> items) {}

  record Fields(Map<String, Object> fields) {}

  private Plain() {}

  /** What to call a value in a message. */
  static String describe(Object value) {
    if (value instanceof Loans.Lent lent) return describe(lent.value());
    if (value instanceof Items) return "list";
    if (value instanceof Fields) return "map";
    if (value instanceof Functional) return "function";
    return value == null ? "null" : value.getClass().getSimpleName();
  }
}

package uts.values;

import com.google.gson.JsonObject;
import uts.rpc.Json;

/** An operation that cannot be put to the SDK. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient JsonObject outcome;

  private Refusal(String kind, String reason) {
    super(reason, null, false, false);
    outcome = Json.of("kind", kind, "reason", reason);
  }

  static Refusal unsupported(String reason) {
    return new Refusal("unsupported", reason);
  }

  static Refusal missing(String reason, String name) {
    Refusal refusal = new Refusal("missing", reason);
    refusal.outcome.addProperty("name", name);
    return refusal;
  }

  /** No overload has a place for the argument at this index. */
  static Refusal missing(String reason, int position) {
    Refusal refusal = new Refusal("missing", reason);
    refusal.outcome.addProperty("position", position);
    return refusal;
  }

  public JsonObject outcome() {
    return outcome;
  }
}

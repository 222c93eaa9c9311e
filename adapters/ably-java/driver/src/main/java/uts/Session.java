package uts;

import com.google.gson.JsonObject;
import java.util.function.Consumer;
import java.util.function.Function;
import uts.load.Statics;
import uts.rpc.Json;
import uts.schedule.World;
import uts.values.Evaluator;
import uts.values.Operation;

/** One test's SDK: the session methods of the protocol. */
final class Session {
  private final World world;
  private final Evaluator evaluator;
  private final Watches watches;
  private final Statics statics;
  private final Object[] ownStatics;
  private int lastOperation;

  Session(World world, Function<String, Class<?>> exports, Statics statics) {
    this.world = world;
    this.statics = statics;
    ownStatics = statics.fresh();
    evaluator = new Evaluator(world, exports);
    watches = new Watches(world);
  }

  /** Null for an unknown method. */
  JsonObject serve(String method, JsonObject params) {
    statics.use(ownStatics);
    JsonObject result = switch (method) {
      case "evaluate" -> new Operation(world, evaluator, ++lastOperation).start(params.get("expression")).deepCopy();
      case "recall" -> evaluator.loans.recall(params.get("loan").getAsInt());
      case "advance" -> Json.of("ms", world.scheduler.advance(params.get("ms").getAsDouble()));
      case "echo" -> Json.of("value", evaluator.encoder.encode(evaluator.decode(params.get("value"))));
      case "watch" -> after(() -> watches.add(evaluator.decode(params.get("target")), params.get("target")));
      case "deliver" -> after(() -> deliver(params.getAsJsonObject("event")));
      case "resolve" ->
          after(() -> evaluator.resolve(params.get("id").getAsInt(), params.getAsJsonObject("completion")));
      case "step" -> after(world.scheduler::step);
      case "close" -> after(world.scheduler::close);
      default -> null;
    };
    if (!world.scheduler.isClosed()) world.raiseFault();
    if (result != null) result.addProperty("idle", world.scheduler.isIdle());
    return result;
  }

  private void deliver(JsonObject event) {
    Consumer<JsonObject> receiver = event.has("id") ? world.receivers.get(event.get("id").getAsInt()) : null;
    if (receiver != null) receiver.accept(event);
  }

  private static JsonObject after(Runnable action) {
    action.run();
    return new JsonObject();
  }
}

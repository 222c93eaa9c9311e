package uts.values;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.Arrays;
import uts.rpc.Json;
import uts.schedule.Scheduler;
import uts.schedule.World;

/** One `evaluate`. It ends when the call returns or, if it was given a completion listener, when the SDK calls that. */
public final class Operation implements Functional {
  private final World world;
  private final Evaluator evaluator;
  private final int id;
  private JsonObject outcome;
  private boolean listens;
  private boolean pending;

  public Operation(World world, Evaluator evaluator, int id) {
    this.world = world;
    this.evaluator = evaluator;
    this.id = id;
  }

  public JsonObject start(JsonElement expression) {
    world.scheduler.call(() -> run(expression));
    pending = outcome == null || listens && isCompletion(outcome);
    if (!pending) return outcome;
    if (outcome != null) report();
    return Json.of("kind", "pending", "id", id);
  }

  private void run(JsonElement expression) {
    try {
      Object result = evaluator.decode(expression, this);
      if (!listens) succeed(result);
    } catch (Refusal refusal) {
      if (pending) world.fault(refusal);
      outcome = refusal.outcome();
    } catch (Thrown thrown) {
      if (world.scheduler.isClosed()) return;
      world.noteMismatch(thrown.getCause());
      JsonObject failure = Json.of("kind", "thrown", "error", evaluator.encoder.encodeError(thrown.getCause()));
      if (thrown.isCrash()) {
        failure.addProperty("crash", true);
        failure.addProperty("stack", Scheduler.describe(thrown.getCause()));
      }
      end(failure);
    } catch (RuntimeException | LinkageError fault) {
      world.fault(new IllegalStateException(fault));
    }
  }

  @Override
  public boolean fits(Class<?> type) {
    return type.isInterface() && Arrays.stream(type.getMethods()).anyMatch(each -> "onError".equals(each.getName()));
  }

  @Override
  public Object as(Class<?> type) {
    listens = true;
    return Functional.implement(type, (proxy, method, args) -> {
      if (method.getDeclaringClass() == Object.class) return SpecFunction.identity(proxy, method, args, id);
      Object given = args == null ? null : args[0];
      if ("onError".equals(method.getName())) end(Json.of("kind", "thrown", "error", evaluator.encoder.encode(given)));
      else succeed(given);
      return null;
    });
  }

  private void succeed(Object result) {
    end(Json.of("kind", "value", "value", evaluator.encoder.encode(result)));
  }

  /** As with a future, only the first end counts. */
  private void end(JsonObject completion) {
    if (outcome != null) return;
    outcome = completion;
    if (pending) report();
  }

  private void report() {
    world.notify("completed", Json.of("id", id, "completion", outcome));
    world.scheduler.markReported();
  }

  private static boolean isCompletion(JsonObject outcome) {
    return !outcome.has("reason");
  }
}

package uts.schedule;

import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import uts.rpc.Json;
import uts.rpc.Peer;

/** What one session's SDK has around it: threads, locks, a clock, randomness and a network. */
public final class World {
  public final Scheduler scheduler;
  public final Monitors monitors;
  public final Random random;
  /** Who takes the network's events, by the number of the request or socket. */
  public final Map<Integer, Consumer<JsonObject>> receivers = new HashMap<>();

  private final Peer peer;
  private final int session;
  private int lastExchange;
  private int lastHash;
  private RuntimeException fault;

  public World(Peer peer, int session, long seed, double now) {
    this.peer = peer;
    this.session = session;
    random = new Random(seed);
    scheduler = new Scheduler(this, now);
    monitors = new Monitors(scheduler);
  }

  public static World current() {
    Fiber fiber = Fiber.current();
    if (fiber == null) throw new IllegalStateException("ably-java used its surroundings outside any session");
    return fiber.world;
  }

  public void notify(String method, JsonObject params) {
    params.addProperty("session", session);
    if (!scheduler.isClosed()) peer.notify(method, params);
  }

  public JsonObject request(String method, JsonObject params) {
    scheduler.checkOpen();
    params.addProperty("session", session);
    return peer.request(method, params);
  }

  public void send(Object... event) {
    notify("send", Json.of("event", Json.of(event)));
  }

  /** Numbers a request or a socket. */
  public int receiveWith(Consumer<JsonObject> receiver) {
    receivers.put(++lastExchange, receiver);
    return lastExchange;
  }

  public int nextHash() {
    return ++lastHash;
  }

  /** Keeps a fault of the driver's, which the SDK's many `catch (Throwable)` blocks would swallow. */
  public RuntimeException fault(RuntimeException error) {
    if (fault == null) fault = error;
    return error;
  }

  /** A member that a library lacks is the doing of the class path, which the adapter chose. */
  public void noteMismatch(Throwable thrown) {
    if (!(thrown instanceof IncompatibleClassChangeError)) return;
    fault(new IllegalStateException("ably-java was built against other libraries than the driver gave it: " + thrown));
  }

  public void raiseFault() {
    RuntimeException kept = fault;
    fault = null;
    if (kept != null) throw kept;
  }
}

package uts.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import uts.rpc.Json;

/** Runs one session's threads one at a time, in the order in which they became ready, on a virtual clock. */
public final class Scheduler {
  /** How often a thread may swallow the end of its session before it is left parked for good. */
  private static final int MOST_UNWINDS = 1000;

  /** Something to do at a moment. It runs outside any thread of the SDK, so it may only wake or start one. */
  public record Alarm(double at, long order, Runnable action) {}

  /** Unwinds the SDK's threads when the session closes. */
  public static final class Ended extends Error {
    private static final long serialVersionUID = 1;

    Ended() {
      super("The session has ended", null, false, false);
    }
  }

  private final World world;
  private final Deque<Fiber> ready = new ArrayDeque<>();
  private final Set<Fiber> live = new LinkedHashSet<>();
  private final Map<Thread, Fiber> byThread = new IdentityHashMap<>();
  private final TreeSet<Alarm> alarms =
      new TreeSet<>(Comparator.comparingDouble(Alarm::at).thenComparingLong(Alarm::order));
  private Runnable afterTurn = () -> {};
  private double now;
  private long lastAlarm;
  private boolean reported;
  private boolean closed;
  private int unwinds;

  Scheduler(World world, double now) {
    this.world = world;
    this.now = now;
  }

  public double now() {
    return now;
  }

  public Alarm after(double ms, Runnable action) {
    Alarm alarm = new Alarm(now + ms, ++lastAlarm, action);
    alarms.add(alarm);
    return alarm;
  }

  public void cancel(Alarm alarm) {
    if (alarm != null) alarms.remove(alarm);
  }

  public void afterEachTurn(Runnable action) {
    afterTurn = action;
  }

  /** Makes a thread, which waits for its turn. */
  public Fiber start(Thread thread, Runnable body) {
    Fiber fiber = make(thread, body);
    ready.add(fiber);
    return fiber;
  }

  /** Runs a call of the spec's at once, on a thread of its own, until it returns or blocks. */
  public void call(Runnable body) {
    Fiber fiber = make(null, body);
    fiber.host = Fiber.current();
    fiber.answering = true;
    run(fiber);
    fiber.host = null;
    fiber.answering = false;
  }

  /** Null for a thread that was not started. */
  public Fiber fiberOf(Thread thread) {
    return byThread.get(thread);
  }

  /** Blocks the current thread until `over` holds or, if `ms` is above 0, that long has passed. */
  public boolean await(BooleanSupplier over, double ms) {
    Fiber fiber = Fiber.current();
    Alarm limit = ms > 0 ? after(ms, () -> wake(fiber)) : null;
    while (!over.getAsBoolean() && (limit == null || alarms.contains(limit))) {
      checkOpen();
      fiber.parked = true;
      fiber.suspend();
      checkOpen();
    }
    cancel(limit);
    return over.getAsBoolean();
  }

  /** Has a blocked thread look again at what it waits for. */
  public void wake(Fiber fiber) {
    if (!fiber.parked) return;
    fiber.parked = false;
    ready.add(fiber);
  }

  public void interrupt(Fiber fiber) {
    fiber.interrupted = true;
    wake(fiber);
  }

  /** The runner has been told of a state or a completion, and should get to look before the SDK moves on. */
  public void markReported() {
    reported = true;
  }

  /** Ends the current thread's turn if the runner has something to see. A real one can be pre-empted here too. */
  public void offerTurn() {
    Fiber fiber = Fiber.current();
    if (!reported || closed || fiber.answering || fiber.holds > 0) return;
    ready.addFirst(fiber);
    fiber.suspend();
  }

  public void step() {
    reported = false;
    while (!reported && !isIdle()) {
      if (ready.isEmpty()) alarms.pollFirst().action().run();
      else run(ready.poll());
    }
  }

  public boolean isIdle() {
    return ready.isEmpty() && (alarms.isEmpty() || alarms.first().at() > now);
  }

  public double advance(double ms) {
    if (alarms.isEmpty() || alarms.first().at() > now + ms) {
      now += ms;
      return ms;
    }
    double moved = Math.min(ms, Math.max(0, alarms.first().at() - now));
    now = Math.max(now, alarms.first().at());
    return moved;
  }

  public void close() {
    closed = true;
    for (Fiber fiber : new ArrayList<>(live)) {
      unwinds = 0;
      if (fiber.hasStarted()) fiber.resume();
    }
  }

  public boolean isClosed() {
    return closed;
  }

  public void checkOpen() {
    if (!closed) return;
    if (++unwinds > MOST_UNWINDS) Fiber.current().suspend();
    throw new Ended();
  }

  private Fiber make(Thread thread, Runnable body) {
    Fiber fiber = new Fiber(world, thread == null ? new Thread("uts") : thread, () -> {
      try {
        body.run();
      } catch (Throwable escaped) {
        world.noteMismatch(escaped);
        // The exception ends its thread, and the program goes on.
        world.notify("uncaught", Json.of("message", describe(escaped), "fatal", false));
      }
    });
    live.add(fiber);
    byThread.put(fiber.thread, fiber);
    return fiber;
  }

  private void run(Fiber fiber) {
    fiber.resume();
    if (fiber.done) live.remove(fiber);
    afterTurn.run();
  }

  /** The exception with the SDK's frames. */
  public static String describe(Throwable error) {
    StringBuilder text = new StringBuilder(error.toString());
    for (StackTraceElement frame : error.getStackTrace()) {
      if (frame.getClassName().startsWith("io.ably.")) text.append("\n    at ").append(frame);
    }
    return text.toString();
  }
}

package uts.standin;

import java.security.SecureRandom;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.crypto.KeyGenerator;
import okhttp3.Call;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;
import uts.schedule.Fiber;
import uts.schedule.Scheduler;
import uts.schedule.World;

/** What the SDK's rewritten classes call. An instance method's stand-in takes the instance first. */
public final class Hooks {
  private Hooks() {}

  private static Scheduler scheduler() {
    return World.current().scheduler;
  }

  @Replaces(System.class)
  public static long currentTimeMillis() {
    return (long) scheduler().now();
  }

  @Replaces(System.class)
  public static long nanoTime() {
    return currentTimeMillis() * 1_000_000;
  }

  @Replaces(Math.class)
  public static double random() {
    return World.current().random.nextDouble();
  }

  @Replaces(Collections.class)
  public static void shuffle(List<?> list) {
    Collections.shuffle(list, World.current().random);
  }

  @Replaces(UUID.class)
  public static UUID randomUUID() {
    return new UUID(seed() & ~0xf000L | 0x4000L, seed() >>> 2 | Long.MIN_VALUE);
  }

  @Replaces
  public static void nextBytes(SecureRandom source, byte[] bytes) {
    World.current().random.nextBytes(bytes);
  }

  @Replaces
  public static void init(KeyGenerator generator, int size) {
    generator.init(size, new SecureRandom() {
      @Override
      public void nextBytes(byte[] bytes) {
        Hooks.nextBytes(this, bytes);
      }
    });
  }

  @Replaces(name = "wait")
  public static void await(Object lock) throws InterruptedException {
    await(lock, 0);
  }

  @Replaces(name = "wait")
  public static void await(Object lock, long ms) throws InterruptedException {
    World.current().monitors.await(lock, ms);
  }

  @Replaces
  public static void notify(Object lock) {
    World.current().monitors.wake(lock, false);
  }

  @Replaces
  public static void notifyAll(Object lock) {
    World.current().monitors.wake(lock, true);
  }

  @Replaces
  public static void start(Thread thread) {
    if (scheduler().fiberOf(thread) != null) throw new IllegalThreadStateException();
    scheduler().start(thread, thread);
  }

  @Replaces(Thread.class)
  public static Thread currentThread() {
    return Fiber.current().thread;
  }

  @Replaces
  public static void interrupt(Thread thread) {
    Fiber fiber = scheduler().fiberOf(thread);
    if (fiber != null) scheduler().interrupt(fiber);
  }

  @Replaces(Thread.class)
  public static boolean interrupted() {
    return Fiber.current().isInterrupted(true);
  }

  @Replaces(Thread.class)
  public static void sleep(long ms) throws InterruptedException {
    Fiber fiber = Fiber.current();
    if (ms > 0) scheduler().await(() -> fiber.isInterrupted(false), ms);
    if (interrupted()) throw new InterruptedException("sleep interrupted");
  }

  @Replaces(Executors.class)
  public static ExecutorService newSingleThreadExecutor() {
    return newFixedThreadPool(1);
  }

  @Replaces(Executors.class)
  public static ExecutorService newFixedThreadPool(int size) {
    return new ThreadPoolExecutor(size);
  }

  @Replaces
  public static Call newCall(OkHttpClient client, Request request) {
    return HttpTunnel.call(World.current(), client, request);
  }

  @Replaces
  public static WebSocket newWebSocket(OkHttpClient client, Request request, WebSocketListener listener) {
    return new TunnelledSocket(World.current(), client, request, listener);
  }

  public static void enterMonitor(Object lock) {
    Objects.requireNonNull(lock);
    if (Fiber.current() != null) World.current().monitors.enter(lock);
  }

  public static void exitMonitor(Object lock) {
    if (Fiber.current() != null) World.current().monitors.exit(lock);
  }

  /** For `new Random()`. */
  public static long seed() {
    return Fiber.current() == null ? 0 : World.current().random.nextLong();
  }

  /** The JVM's identity hashes differ from run to run, and so would the order of a HashSet. */
  public static int identityHash(int known) {
    if (known != 0) return known;
    return Fiber.current() == null ? 1 : World.current().nextHash();
  }

  /** Ends the test in an error: the SDK is about to use something that the scheduler would not see. */
  public static void gap(String what) {
    String message = "ably-java used " + what + ", for which the driver has no stand-in";
    throw World.current().fault(new UnsupportedOperationException(message));
  }
}

package uts.schedule;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/** A thread of the SDK. It runs only between `resume` and its next `suspend`, while whoever resumed it waits. */
public final class Fiber {
  private static final ExecutorService CARRIERS = Executors.newCachedThreadPool();
  private static Fiber current;

  /** What the SDK knows it as. It is never started. */
  public final Thread thread;
  public final World world;
  /** Set while it runs a call that the spec makes from inside a listener, which may take that thread's locks. */
  Fiber host;
  /** Whether the runner is waiting to hear whether this call returns or blocks. */
  boolean answering;
  boolean interrupted;
  boolean parked;
  boolean done;
  /** How many times over it holds a monitor. */
  int holds;

  private final Runnable body;
  private final Semaphore turn = new Semaphore(0);
  private final Semaphore back = new Semaphore(0);
  private boolean started;

  Fiber(World world, Thread thread, Runnable body) {
    this.world = world;
    this.thread = thread;
    this.body = body;
  }

  /** Null outside the SDK's threads, as when a class is initialised at start-up. */
  public static Fiber current() {
    return current;
  }

  void resume() {
    Fiber resumer = current;
    current = this;
    if (started) {
      turn.release();
    } else {
      started = true;
      CARRIERS.execute(this::carry);
    }
    back.acquireUninterruptibly();
    current = resumer;
  }

  void suspend() {
    back.release();
    turn.acquireUninterruptibly();
  }

  boolean hasStarted() {
    return started;
  }

  public boolean isDone() {
    return done;
  }

  public boolean isInterrupted(boolean clear) {
    boolean was = interrupted;
    if (clear) interrupted = false;
    return was;
  }

  private void carry() {
    try {
      body.run();
    } finally {
      done = true;
      back.release();
    }
  }
}

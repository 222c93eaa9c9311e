package uts.schedule;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** `synchronized`, `wait` and `notify`, on the scheduler. A real monitor would block a thread without its knowledge. */
public final class Monitors {
  private static final class Monitor {
    /** One entry for each time that it was entered. */
    private final List<Fiber> holders = new ArrayList<>();
    private final List<Fiber> entering = new ArrayList<>();
    private final List<Fiber> waiting = new ArrayList<>();

    private boolean admits(Fiber fiber) {
      for (Fiber holder : holders) {
        Fiber owner = fiber;
        while (owner != null && owner != holder) owner = owner.host;
        if (owner == null && !holders.contains(fiber)) return false;
      }
      return true;
    }
  }

  private final Scheduler scheduler;
  private final Map<Object, Monitor> monitors = new IdentityHashMap<>();
  private Consumer<Object> onEnter = lock -> {};

  Monitors(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  public void onEachEntry(Consumer<Object> action) {
    onEnter = action;
  }

  public void enter(Object lock) {
    scheduler.checkOpen();
    acquire(monitors.computeIfAbsent(lock, key -> new Monitor()), 1);
    onEnter.accept(lock);
  }

  /** Never throws: the handler that javac writes for a block would catch that and try again, for ever. */
  public void exit(Object lock) {
    Monitor monitor = monitors.get(lock);
    Fiber fiber = Fiber.current();
    if (monitor == null || !monitor.holders.remove(fiber)) return;
    fiber.holds--;
    monitor.entering.forEach(scheduler::wake);
    if (monitor.holders.isEmpty() && monitor.entering.isEmpty() && monitor.waiting.isEmpty()) monitors.remove(lock);
    scheduler.offerTurn();
  }

  public void await(Object lock, long ms) throws InterruptedException {
    if (ms < 0) throw new IllegalArgumentException("timeout value is negative");
    Monitor monitor = owned(lock);
    Fiber fiber = Fiber.current();
    if (fiber.isInterrupted(true)) throw new InterruptedException();
    int depth = 0;
    while (monitor.holders.remove(fiber)) depth++;
    fiber.holds -= depth;
    monitor.entering.forEach(scheduler::wake);
    monitor.waiting.add(fiber);
    scheduler.await(() -> fiber.interrupted || !monitor.waiting.contains(fiber), ms);
    boolean notified = !monitor.waiting.remove(fiber);
    acquire(monitors.computeIfAbsent(lock, key -> monitor), depth);
    if (!notified && fiber.isInterrupted(true)) throw new InterruptedException();
  }

  public void wake(Object lock, boolean all) {
    List<Fiber> waiting = owned(lock).waiting;
    for (int count = all ? waiting.size() : Math.min(1, waiting.size()); count > 0; count--) {
      scheduler.wake(waiting.remove(0));
    }
  }

  private void acquire(Monitor monitor, int depth) {
    Fiber fiber = Fiber.current();
    if (!monitor.admits(fiber)) {
      monitor.entering.add(fiber);
      scheduler.await(() -> monitor.admits(fiber), 0);
      monitor.entering.remove(fiber);
    }
    for (int count = 0; count < depth; count++) monitor.holders.add(fiber);
    fiber.holds += depth;
  }

  private Monitor owned(Object lock) {
    Monitor monitor = monitors.get(lock);
    if (monitor != null && monitor.holders.contains(Fiber.current())) return monitor;
    throw new IllegalMonitorStateException("current thread is not owner");
  }
}

package uts.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A queue of tasks and up to `width` threads that take them in order: a pool, a timer or a socket's reader. */
public final class Lane {
  private final Scheduler scheduler;
  private final int width;
  private final Deque<Runnable> tasks = new ArrayDeque<>();
  private final List<Fiber> workers = new ArrayList<>();

  public Lane(Scheduler scheduler, int width) {
    this.scheduler = scheduler;
    this.width = width;
  }

  public void add(Runnable task) {
    tasks.add(task);
    fill();
  }

  /** Interrupts the tasks that are running, and gives back those that had not begun. */
  public List<Runnable> drain() {
    List<Runnable> left = new ArrayList<>(tasks);
    tasks.clear();
    workers.forEach(scheduler::interrupt);
    return left;
  }

  public boolean isIdle() {
    return workers.isEmpty();
  }

  private void fill() {
    if (tasks.isEmpty() || workers.size() >= width || scheduler.isClosed()) return;
    Runnable task = tasks.poll();
    workers.add(scheduler.start(null, () -> {
      try {
        task.run();
      } finally {
        workers.remove(Fiber.current());
        fill();
      }
    }));
  }
}

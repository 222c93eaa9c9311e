package uts.standin;

import java.util.IdentityHashMap;
import java.util.Map;
import uts.schedule.Lane;
import uts.schedule.Scheduler;
import uts.schedule.World;

/** Takes the place of `java.util.Timer`: one thread, which an exception from a task ends. */
public class Timer {
  private final Scheduler scheduler = World.current().scheduler;
  private final Lane lane = new Lane(scheduler, 1);
  private final Map<TimerTask, Scheduler.Alarm> alarms = new IdentityHashMap<>();
  private boolean cancelled;

  public Timer() {}

  public Timer(String name) {}

  public Timer(boolean isDaemon) {}

  public Timer(String name, boolean isDaemon) {}

  public void schedule(TimerTask task, long delay) {
    if (delay < 0) throw new IllegalArgumentException("Negative delay.");
    if (cancelled) throw new IllegalStateException("Timer already cancelled.");
    if (task.timer != null || task.over) throw new IllegalStateException("Task already scheduled or cancelled");
    task.timer = this;
    alarms.put(task, scheduler.after(delay, () -> lane.add(() -> run(task))));
  }

  public void cancel() {
    cancelled = true;
    alarms.values().forEach(scheduler::cancel);
    alarms.clear();
  }

  /** Cancelled tasks have been removed already. */
  public int purge() {
    return 0;
  }

  void forget(TimerTask task) {
    scheduler.cancel(alarms.remove(task));
  }

  private void run(TimerTask task) {
    if (alarms.remove(task) == null) return;
    task.over = true;
    try {
      task.run();
    } catch (RuntimeException | Error escaped) {
      cancel();
      throw escaped;
    }
  }
}

package uts.standin;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import uts.schedule.Lane;
import uts.schedule.World;

/** Takes the place of `java.util.concurrent.ThreadPoolExecutor`, with a queue that has no limit. */
public class ThreadPoolExecutor extends AbstractExecutorService {
  private final Lane lane;
  private boolean shutDown;

  ThreadPoolExecutor(int size) {
    lane = new Lane(World.current().scheduler, size);
  }

  public ThreadPoolExecutor(int core, int most, long keepAlive, TimeUnit unit, BlockingQueue<Runnable> queue) {
    this(Math.max(1, core));
    if (core < 0 || most <= 0 || most < core || keepAlive < 0) throw new IllegalArgumentException();
    if (queue.remainingCapacity() < Integer.MAX_VALUE) Hooks.gap("a ThreadPoolExecutor with a bounded queue");
  }

  @Override
  public void execute(Runnable task) {
    if (shutDown) throw new RejectedExecutionException("The task was rejected by a pool that has been shut down");
    lane.add(task);
  }

  @Override
  public void shutdown() {
    shutDown = true;
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    return lane.drain();
  }

  @Override
  public boolean isShutdown() {
    return shutDown;
  }

  @Override
  public boolean isTerminated() {
    return shutDown && lane.isIdle();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) {
    if (!isTerminated()) Hooks.gap("ExecutorService.awaitTermination");
    return true;
  }
}

package uts.standin;

/** Takes the place of `java.util.TimerTask`. */
public abstract class TimerTask implements Runnable {
  Timer timer;
  boolean over;

  public boolean cancel() {
    boolean prevented = timer != null && !over;
    over = true;
    if (prevented) timer.forget(this);
    return prevented;
  }
}

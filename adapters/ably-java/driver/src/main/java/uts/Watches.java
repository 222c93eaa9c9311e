package uts;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.List;
import uts.rpc.Json;
import uts.schedule.World;
import uts.values.Members;

/**
 * Reports the states of connections and channels, by a route that the spec's `off()` does not reach. An emitter locks
 * itself to tell its listeners, so that is the moment to look. A change that is not emitted shows at the end of a turn.
 */
final class Watches {
  private static final class Watch {
    private final Object target;
    private final JsonElement handle;
    private Object state;

    private Watch(Object target, JsonElement handle) {
      this.target = target;
      this.handle = handle;
      state = Members.get(target, "state");
    }
  }

  private final World world;
  private final List<Watch> watches = new ArrayList<>();

  Watches(World world) {
    this.world = world;
    world.monitors.onEachEntry(lock -> watches.stream().filter(watch -> watch.target == lock).forEach(this::look));
    world.scheduler.afterEachTurn(() -> watches.forEach(this::look));
  }

  void add(Object target, JsonElement handle) {
    if (watches.stream().noneMatch(watch -> watch.target == target)) watches.add(new Watch(target, handle));
  }

  private void look(Watch watch) {
    Object state = Members.get(watch.target, "state");
    if (state == watch.state) return;
    watch.state = state;
    world.notify("stateChanged", Json.of("target", watch.handle, "state", String.valueOf(state)));
    world.scheduler.markReported();
  }
}

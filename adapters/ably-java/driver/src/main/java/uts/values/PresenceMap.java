package uts.values;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/**
 * The specs' presence map, which the binding table names as `uts.PresenceMap`. ably-java's own only says whether it
 * changed. `Presence` decides what to store and emit, so messages go in through that, and what it emits is the result.
 */
public class PresenceMap {
  final Object client;
  private final Object presence;
  private final Object map;
  private final Object frame;
  private final List<Object> emitted = new ArrayList<>();

  /** `frame` is an empty `ProtocolMessage`. */
  public PresenceMap(Object client, Object frame) {
    this(client, frame, "~presence");
  }

  PresenceMap(Object client, Object frame, String field) {
    this.client = client;
    this.frame = frame;
    presence = Members.get(call(Members.get(client, "channels"), "get", "presence-map"), "presence");
    map = Members.get(presence, field);
    Object listeners = Members.get(presence, "~listeners");
    Class<?> type = listeners.getClass().getInterfaces()[0];
    call(listeners, "add", Functional.implement(type, (self, method, args) -> {
      emitted.add(args[0]);
      return null;
    }));
  }

  public Object put(Object message) {
    emitted.clear();
    Members.set(frame, "presence", new Plain.Items(List.of(message)));
    call(presence, "~onPresence", frame);
    return emitted.isEmpty() ? null : emitted.get(0);
  }

  public Object remove(Object message) {
    return put(message);
  }

  public Object get(String key) {
    return ((Map<?, ?>) Members.get(map, "~members")).get(key);
  }

  /** What `Presence.get` gives when it does not wait for a sync. */
  public List<Object> values() {
    return new ArrayList<>((Collection<?>) call(map, "~get", new Plain.Fields(Map.of("waitForSync", false))));
  }

  public void clear() {
    call(map, "~clear");
  }

  public void startSync() {
    call(map, "~startSync");
  }

  public List<Object> endSync() {
    emitted.clear();
    call(presence, "~endSync");
    return List.copyOf(emitted);
  }

  public Object getIsSyncInProgress() {
    return Members.get(map, "~syncInProgress");
  }

  private static Object call(Object target, String name, Object... args) {
    return Members.call(target, name, Arrays.asList(args));
  }
}

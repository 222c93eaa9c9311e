package uts.values;

/** The map of a client's own members. */
public final class LocalPresenceMap extends PresenceMap {
  public LocalPresenceMap(Object client, Object frame) {
    super(client, frame, "~internalPresence");
  }

  /** Every message given to this map is by definition from the client's own connection. */
  @Override
  public Object put(Object message) {
    Members.set(Members.get(client, "connection"), "id", Members.get(message, "connectionId"));
    return super.put(message);
  }

  @Override
  public Object remove(Object message) {
    int before = values().size();
    put(message);
    return values().size() < before;
  }
}

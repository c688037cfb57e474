package netkrige.collector.snmp.protocol;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Remembers the requests that timed out, to learn how late their replies are if they come. */
final class LateReplies {
  private record Expired(ReplyTimeout timeout, long sentNanos) {}

  private final Map<Integer, Expired> byId = new LinkedHashMap<>();

  void expect(int id, ReplyTimeout timeout, long sentNanos, long nowNanos) {
    Iterator<Expired> oldest = byId.values().iterator();
    while (oldest.hasNext() && nowNanos - oldest.next().sentNanos() > ReplyTimeout.LONGEST_NANOS) {
      oldest.remove();
    }
    byId.put(id, new Expired(timeout, sentNanos));
  }

  void receive(int id, long atNanos) {
    Expired expired = byId.remove(id);
    if (expired != null) {
      expired.timeout().noteLateReply(atNanos - expired.sentNanos());
    }
  }
}

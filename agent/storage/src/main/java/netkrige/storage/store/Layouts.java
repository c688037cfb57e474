package netkrige.storage.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import netkrige.storage.slot.Layout;

/**
 * The table of layouts. A wide layout is stored in parts, so that reading one series does not read
 * thousands. Each part notes the times in which it may have been used. For the writer's thread.
 */
final class Layouts {
  /** A part's last use is noted this far ahead, so that the note need not change in each slot. */
  static final long LEASE_SECONDS = 3600;

  private static final int MAX_PART_SERIES = 64;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Some neighbouring series of a layout. */
  record LayoutPart(long id, int first, int count) {}

  private record Lease(List<LayoutPart> parts, long first, long last) {}

  private final Database database;
  private final IdentityHashMap<Layout, Lease> leases = new IdentityHashMap<>();

  Layouts(Database database) {
    this.database = database;
  }

  /** The parts under which a block of this layout and time is stored. */
  List<LayoutPart> parts(Layout layout, long time) throws SQLException {
    Lease lease = leases.get(layout);
    if (lease == null || time < lease.first() || time > lease.last()) {
      lease =
          new Lease(
              lease == null ? split(layout, time) : lease.parts(), time, time + LEASE_SECONDS);
      for (LayoutPart part : lease.parts()) {
        database.update(
            "UPDATE layout SET first = min(first, ?), last = max(last, ?) WHERE id = ?",
            time,
            lease.last(),
            part.id());
      }
      leases.put(layout, lease);
    }
    return lease.parts();
  }

  private List<LayoutPart> split(Layout layout, long time) throws SQLException {
    List<LayoutPart> parts = new ArrayList<>();
    for (int first = 0; first < layout.series().size(); first += MAX_PART_SERIES) {
      int count = Math.min(MAX_PART_SERIES, layout.series().size() - first);
      String json =
          toJson(
              new Layout(
                  layout.measurement(),
                  layout.tagKeys(),
                  layout.fields(),
                  layout.series().subList(first, first + count)));
      byte[] digest = digest(json);
      String find = "SELECT id FROM layout WHERE digest = ?";
      if (database.number(find, -1, digest) < 0) {
        database.update(
            "INSERT INTO layout VALUES (NULL, ?, ?, ?, ?, ?)",
            digest,
            layout.measurement(),
            time,
            time,
            json);
      }
      parts.add(new LayoutPart(database.number(find, -1, digest), first, count));
    }
    return parts;
  }

  /**
   * Forgets the layouts that no block from {@code oldest} on can have, and those not in use now.
   */
  void sweep(long oldest, long now) throws SQLException {
    leases.values().removeIf(lease -> lease.last() < now);
    database.update(
        "DELETE FROM layout WHERE last < ?", Math.min(oldest, now) - Tier.HOURS.stepSeconds);
  }

  static Layout read(Database database, long id) throws SQLException {
    List<Layout> found = new ArrayList<>();
    database.query(
        "SELECT json, digest FROM layout WHERE id = ?",
        row -> {
          if (Arrays.equals(digest(String.valueOf(row.getString(1))), row.getBytes(2))) {
            found.add(fromJson(row.getString(1), Layout.class));
          }
        },
        id);
    if (found.isEmpty()) {
      throw StoreException.damage("layout " + id + " is missing or damaged");
    }
    return found.get(0);
  }

  static <T> T fromJson(String json, Class<T> type) throws SQLException {
    try {
      return JSON.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw StoreException.damage("a layout is damaged: " + e.getOriginalMessage());
    }
  }

  private static String toJson(Layout layout) {
    try {
      return JSON.writeValueAsString(layout);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] digest(String json) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(json.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

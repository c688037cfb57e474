package netkrige.storage.slot;

import java.time.Instant;
import java.util.List;

/** All that is known of one interval, stamped with its end on the UTC grid. */
public record Slot(Instant end, List<Block> blocks) {
  /** How many series have a value, which is how many points InfluxDB gets. */
  public long points() {
    long points = 0;
    for (Block block : blocks) {
      float[] values = block.values();
      int width = block.layout().fields().size();
      for (int i = 0; i < values.length; i++) {
        if (Float.isFinite(values[i])) {
          points++;
          i += width - 1 - i % width;
        }
      }
    }
    return points;
  }
}

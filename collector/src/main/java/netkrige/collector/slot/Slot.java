package netkrige.collector.slot;

import java.time.Instant;
import java.util.List;

/** All that is known of one interval, stamped with its end on the UTC grid. */
public record Slot(Instant end, List<Block> blocks) {}

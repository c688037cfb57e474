package netkrige.storage.store;

/**
 * One pair of tables: the times that are held, and their blocks. A block's key is its time above
 * its layout's id, so writing only appends, and ageing only cuts the front.
 */
enum Tier {
  SLOTS("slot", 1, 70),
  FIVE_MINUTES("rollup_5m", 300, 19),
  HOURS("rollup_1h", 3600, 10),
  /** A second copy of events, which outlives their slots and can be scanned without them. */
  EVENTS("event", 1, 1);

  static final int LAYOUT_BITS = 28;
  static final long LAYOUT_MASK = (1L << LAYOUT_BITS) - 1;

  final String times;
  final String blocks;
  final long stepSeconds;

  /** What it may claim of a full store, in percent. */
  final int share;

  Tier(String name, long stepSeconds, int share) {
    times = name;
    blocks = name + "_block";
    this.stepSeconds = stepSeconds;
    this.share = share;
  }

  boolean isRollup() {
    return stepSeconds > 1;
  }

  /** What a rollup is made from. */
  Tier finer() {
    return this == HOURS ? FIVE_MINUTES : SLOTS;
  }

  /** The coarsest tier from which steps of this length can be made. */
  static Tier forStep(long seconds) {
    return seconds % HOURS.stepSeconds == 0
        ? HOURS
        : seconds % FIVE_MINUTES.stepSeconds == 0 ? FIVE_MINUTES : SLOTS;
  }

  static long firstId(long time) {
    return time << LAYOUT_BITS;
  }
}

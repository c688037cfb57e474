package netkrige.daemon.demo;

import java.util.List;

/**
 * Something that the demo stages, from one slot to another of each half hour.
 *
 * @param subject the link or router that it happens to
 */
record Scene(int firstSlot, int lastSlot, String subject, String description) {
  static final Scene SURGE = new Scene(4, 11, "kansas-city->chicago", "a surge on %s");
  static final Scene SILENCE = new Scene(14, 19, "washington", "%s does not answer");
  static final Scene FAILURE = new Scene(24, 35, "kansas-city->houston", "the cable of %s is cut");
  static final List<Scene> ALL = List.of(SURGE, SILENCE, FAILURE);

  private static final int PERIOD_SLOTS = 180;

  /** Slots count from the demo's start. */
  boolean isOn(long slot) {
    return slot >= 0 && slot % PERIOD_SLOTS >= firstSlot && slot % PERIOD_SLOTS <= lastSlot;
  }

  String announcement() {
    return description.replace("%s", subject);
  }
}

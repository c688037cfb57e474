package netkrige.daemon.demo;

/** Something that the demo stages, from one slot to another of each half hour. */
public enum Scene {
  SURGE(4, 11, "kansas-city->chicago", "a surge on %s"),
  SILENCE(14, 19, "washington", "%s does not answer"),
  CUT(24, 35, "kansas-city->houston", "the cable of %s is cut");

  private static final int PERIOD_SLOTS = 180;

  private final int firstSlot;
  private final int lastSlot;
  private final String subject;
  private final String description;

  Scene(int firstSlot, int lastSlot, String subject, String description) {
    this.firstSlot = firstSlot;
    this.lastSlot = lastSlot;
    this.subject = subject;
    this.description = description;
  }

  /** Slots count from the demo's start. */
  boolean isOn(long slot) {
    return slot >= 0 && slot % PERIOD_SLOTS >= firstSlot && slot % PERIOD_SLOTS <= lastSlot;
  }

  /** The link or router that it happens to. */
  String subject() {
    return subject;
  }

  String announcement() {
    return description.replace("%s", subject);
  }
}

package netkrige.collector.snmp;

/** Why a port has no rate, in one direction or both. */
@SuppressWarnings("ImmutableEnumChecker")
enum Gap {
  /** Its text depends on the port's speed and the SNMP version. */
  WRAPS(1, "only 32-bit counters, which can wrap twice between polls"),
  /** Its text names the error. */
  REFUSED(2, "the agent refuses a counter or the name"),
  UNUSABLE(2, "a counter comes as text, or as another type that is no count"),
  NO_COUNTERS(2, "the agent gives no octet counters; its view may hide them"),
  NEVER_COUNTS(
      3,
      "a counter has never counted, as is common on VLAN interfaces; name ports that count instead"),
  JUMP(
      1,
      "a counter stepped far above the port's speed and its record; if that is traffic, its rate"
          + " is kept once it has lasted"),
  CACHED(
      3,
      "a counter keeps standing still and catching up, as if cached; check the router's"
          + " `counter_refresh`"),
  OUTRUNS_CACHE(
      3,
      "a counter moves more often than its refresh period allows; check the router's"
          + " `counter_refresh`"),
  STALL("a counter stands still although the port was busy"),
  MEASURING("it is not yet known how often the agent refreshes the counters"),
  NO_BASELINE("no two sound readings have come in a row"),
  UNREAD("the agent is too slow to give it in every slot");

  /** Longer than a start, a reset or a stall takes to pass. */
  private static final int CYCLES_IF_LASTING = 12;

  /** How many cycles without a rate make it worth a warning. */
  final int patienceCycles;

  final String cause;

  Gap(String cause) {
    this(CYCLES_IF_LASTING, cause);
  }

  Gap(int patienceCycles, String cause) {
    this.patienceCycles = patienceCycles;
    this.cause = cause;
  }

  /** Whether it ends by itself on a sound agent. */
  boolean isPassing() {
    return patienceCycles == CYCLES_IF_LASTING;
  }
}

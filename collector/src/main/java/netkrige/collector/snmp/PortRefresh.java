package netkrige.collector.snmp;

import netkrige.collector.rates.RefreshPeriod;
import org.jspecify.annotations.Nullable;

/** What is known of how often one port's counters are refreshed. {@link RefreshWatch} keeps it. */
final class PortRefresh {
  /** Two periods within this ratio are one. */
  static final double MAX_DISAGREEMENT = 1.1;

  /** As last measured: 0 for fresh counters, NaN if unknown. */
  float measuredSeconds;

  /** The period to correct its rates for; 0 for none. */
  float correctedSeconds;

  /** Whether its rates must wait for a measurement. */
  boolean isInDoubt;

  /** Traffic above this may show what the last measurement could not. */
  float wakeOctetsPerSecond = (float) RefreshPeriod.BUSY_OCTETS_PER_SECOND;

  /** Whether it waits for a measurement, or is in one. */
  boolean isDue = true;

  /** Whether its first few readings have been taken since it woke, to tell fresh from cached. */
  boolean isScreened;

  /** Whether it has had to wait for its measurement, and so may borrow the other ports' period. */
  boolean hasWaited;

  /** The cycles since its first, up to a few. */
  byte cycles;

  /** What the port had under another index stands until it has been measured again. */
  PortRefresh(@Nullable PortRefresh earlier) {
    measuredSeconds = earlier == null ? Float.NaN : earlier.measuredSeconds;
  }

  /** Whether a period is clearly longer than the one that its rates are corrected for. */
  boolean isLonger(double seconds) {
    return seconds > MAX_DISAGREEMENT * correctedSeconds;
  }
}

package netkrige.collector.flows;

import java.util.Locale;

/** What a survey takes from a flow record. */
enum FlowPart {
  SOURCE,
  DESTINATION,
  BYTES,
  EXPORTER,
  SAMPLING_RATE,
  /** Whether nfdump has scaled the record. */
  SAMPLED,
  BGP_NEXT_HOP,
  DIRECTION,
  START,
  END,
  DURATION,
  /** When the collector got the record. */
  ARRIVAL;

  boolean isTime() {
    return this == START || this == END || this == DURATION || this == ARRIVAL;
  }

  String words() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}

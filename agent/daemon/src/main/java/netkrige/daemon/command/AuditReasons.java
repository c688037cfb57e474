package netkrige.daemon.command;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import netkrige.daemon.study.AuditScore;
import org.jspecify.annotations.Nullable;

/** Names the reason for each row of {@code audit} that lacks figures, and explains those named. */
final class AuditReasons {
  private final Set<AuditScore.Lack> named = EnumSet.noneOf(AuditScore.Lack.class);

  /** Null for a row that has all its figures. */
  @Nullable String name(AuditScore score) {
    AuditScore.Lack lack = score.lack();
    if (lack == null) {
      return null;
    }
    named.add(lack);
    return lack.label();
  }

  List<String> notes() {
    return named.stream().map(lack -> lack.label() + ": " + explanation(lack)).toList();
  }

  private static String explanation(AuditScore.Lack lack) {
    return switch (lack) {
      case NO_READINGS ->
          "the link has no reading to compare with in the scored slots, which leave out the first day or quarter. The trial of slow reading needs fast ones. See why with netkrige probe, or give a loads file that has them.";
      case NO_ESTIMATE ->
          "with this cable hidden, nothing that cables join it to has readings, so there is nothing to estimate it from. Read a second cable, list a polled router's edge ports, or give a survey. For the default model, slow readings of a second cable will do, or typical and reverse_typical.";
      case NO_TRAFFIC ->
          "every scored reading is zero, so an error is no share of anything. If the link should carry traffic, check its port with netkrige probe.";
    };
  }
}

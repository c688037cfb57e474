package netkrige.daemon.serve;

import java.util.List;
import netkrige.daemon.pipeline.Estimation;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.planning.Advisor;
import org.jspecify.annotations.Nullable;

/**
 * The best cables to measure next. The first call after a fit is slow, but holds up no slot.
 * Thread-safe.
 */
final class AdviceCache {
  private static final int CABLES = 10;

  private final Estimation estimation;

  private @Nullable FlowFit advisedOn;
  private List<Advisor.Advice> cables = List.of();

  AdviceCache(Estimation estimation) {
    this.estimation = estimation;
  }

  synchronized List<Advisor.Advice> cables() {
    FlowFit flows = estimation.flows().orElse(null);
    if (flows != null && !flows.equals(advisedOn)) {
      cables =
          new Advisor(
                  flows, estimation.modelledRows(), estimation.slowLevels(), Advisor.Unit.CABLES)
              .add(CABLES);
      advisedOn = flows;
    }
    return cables;
  }
}

package netkrige.daemon.serve;

import java.util.List;
import java.util.Optional;
import netkrige.daemon.pipeline.Estimation;
import netkrige.datasource.source.SourceException;
import netkrige.kriging.cancel.Cancellation;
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
  private final Cancellation cancellation;

  private @Nullable FlowFit advisedOn;
  private List<Advisor.Advice> cables = List.of();

  AdviceCache(Estimation estimation, Cancellation cancellation) {
    this.cancellation = cancellation;
    this.estimation = estimation;
  }

  /**
   * After the cancellation, those of an earlier fit stand in.
   *
   * @throws SourceException if there are none then
   */
  synchronized List<Advisor.Advice> cables() {
    FlowFit flows = estimation.flows().orElse(null);
    if (flows != null && !flows.equals(advisedOn)) {
      Optional<List<Advisor.Advice>> advice = cancellation.attempt(() -> advise(flows));
      if (advice.isPresent()) {
        cables = advice.get();
        advisedOn = flows;
      } else if (advisedOn == null) {
        throw new SourceException("the config was reloaded; ask again after the next slot", null);
      }
    }
    return cables;
  }

  private List<Advisor.Advice> advise(FlowFit flows) {
    return new Advisor(
            flows, estimation.modelledRows(), estimation.slowLevels(), Advisor.Unit.CABLES)
        .add(CABLES);
  }
}

package netkrige.kriging.flows;

import java.util.BitSet;
import java.util.List;
import netkrige.kriging.history.Sample;

/**
 * A model's flows as last learned, and the past slots that it holds. Immutable.
 *
 * @param samples oldest first
 * @param suspectRows those whose readings a finding puts in doubt
 */
public record LearnedFlows(
    FlowFit fit, List<Sample> samples, long intervalSeconds, BitSet suspectRows) {
  /** Those under the routes that the flows were learned for. */
  public List<Sample> usualSamples() {
    return samples.stream().filter(each -> each.routes().equals(fit.routes())).toList();
  }
}

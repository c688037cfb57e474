package netkrige.kriging.flows;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.network.Topology;

/**
 * How wrong fitted levels are on this network, measured by fitting without some measured cables.
 * Immutable.
 *
 * @param errorSum the absolute errors, in units of {@link LevelFit#errorScaleBps}
 */
public record LevelDoubt(double errorSum, int linkCount) {
  private static final int FOLDS = 5;

  private static final int ENOUGH_LINKS = 100;

  /** Hints help the test, but must not be trusted before it has shown how far. */
  private static final double TEST_HINT_DOUBT = 2;

  static LevelDoubt measure(Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps) {
    Topology topology = flows.topology();
    int[] measured =
        IntStream.range(0, topology.linkCount())
            .filter(link -> !Double.isNaN(levelBps[link]))
            .toArray();
    List<Integer> cables =
        IntStream.of(measured).map(topology::cableOf).distinct().boxed().toList();
    double errorSum = 0;
    int linkCount = 0;
    int foldCount = cables.size() > 1 ? Math.min(FOLDS, cables.size()) : 0;
    for (int fold = 0; fold < foldCount && linkCount < ENOUGH_LINKS; fold++) {
      double[] keptLevels = levelBps.clone();
      double[] keptHints = hintBps.clone();
      for (int i = fold; i < cables.size(); i += FOLDS) {
        for (int link : topology.linksOf(cables.get(i)).toArray()) {
          keptLevels[link] = Double.NaN;
          keptHints[link] = Double.NaN;
        }
      }
      LevelFit fit = new LevelFit(flows, downLinks, keptLevels, keptHints, TEST_HINT_DOUBT);
      double[] fittedBps = flows.loads(fit.meanBps());
      for (int link : measured) {
        if (Double.isNaN(keptLevels[link])) {
          errorSum +=
              Math.min(
                  Tuning.MAX_LEVEL_ERROR,
                  Math.abs(levelBps[link] - fittedBps[link])
                      / fit.errorScaleBps(link, fittedBps[link]));
          linkCount++;
        }
      }
    }
    return new LevelDoubt(errorSum, linkCount);
  }

  /**
   * The links that are not measured may be unlike the tested ones, so an assumption counts too.
   *
   * @param likeShare the share of the tested links that are of the size in question
   */
  double meanError(double likeShare) {
    return Math.max(
        meanErrorAssuming(Tuning.ASSUMED_LEVEL_LINKS),
        meanErrorAssuming(Tuning.ASSUMED_LEVEL_LINKS / Math.max(1e-6, likeShare)));
  }

  private double meanErrorAssuming(double assumedLinks) {
    return (errorSum + Tuning.ASSUMED_LEVEL_ERROR * assumedLinks) / (linkCount + assumedLinks);
  }

  /** The better the other links predict a level, the less a typical rate counts against them. */
  double hintDoubt() {
    return Math.min(
        Tuning.MAX_HINT_DOUBT,
        Tuning.HINT_PAR_ERROR / meanErrorAssuming(Tuning.HINT_ASSUMED_LINKS));
  }
}

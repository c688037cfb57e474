package netkrige.kriging.flows;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import netkrige.kriging.Tuning;
import netkrige.network.Topology;

/**
 * Measures how wrong fitted levels are on this network, by fitting without some measured cables.
 */
final class LevelDoubt {
  private static final int FOLDS = 5;
  private static final int ENOUGH_LINKS = 100;

  private LevelDoubt() {}

  /** The mean absolute error, in units of {@link LevelFit#errorScaleBps}. */
  static double meanError(Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps) {
    Topology topology = flows.topology();
    int[] measured =
        IntStream.range(0, topology.linkCount())
            .filter(link -> !Double.isNaN(levelBps[link]))
            .toArray();
    List<Integer> cables =
        IntStream.of(measured).map(topology::cableOf).distinct().boxed().toList();
    double errorSum = Tuning.ASSUMED_LEVEL_ERROR * Tuning.ASSUMED_LEVEL_LINKS;
    double linkCount = Tuning.ASSUMED_LEVEL_LINKS;
    for (int fold = 0;
        fold < Math.min(FOLDS, cables.size()) && cables.size() > 1 && linkCount < ENOUGH_LINKS;
        fold++) {
      double[] keptLevels = levelBps.clone();
      double[] keptHints = hintBps.clone();
      for (int i = fold; i < cables.size(); i += FOLDS) {
        for (int link : topology.linksOf(cables.get(i)).toArray()) {
          keptLevels[link] = Double.NaN;
          keptHints[link] = Double.NaN;
        }
      }
      LevelFit fit = new LevelFit(flows, downLinks, keptLevels, keptHints);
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
    return errorSum / linkCount;
  }
}

package netkrige.kriging.flows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures how wrong fitted levels are on this network, by fitting without some measured cables.
 */
final class LevelDoubt {
  private static final int FOLDS = 5;
  private static final int ENOUGH_LINKS = 100;

  /** The mean error to assume while few cables are measured, and how many links that is worth. */
  private static final double ASSUMED_ERROR = 0.5;

  private static final double ASSUMED_LINKS = 8;

  private LevelDoubt() {}

  /** The mean absolute error, in units of {@link LevelFit#errorScaleBps}. */
  static double meanError(Flows flows, BitSet downLinks, double[] levelBps, double[] hintBps) {
    int[] measured =
        IntStream.range(0, flows.topology().links().size())
            .filter(link -> !Double.isNaN(levelBps[link]))
            .toArray();
    List<Integer> cables = IntStream.of(measured).map(link -> link / 2).distinct().boxed().toList();
    double errorSum = ASSUMED_ERROR * ASSUMED_LINKS;
    double linkCount = ASSUMED_LINKS;
    for (int fold = 0;
        fold < Math.min(FOLDS, cables.size()) && cables.size() > 1 && linkCount < ENOUGH_LINKS;
        fold++) {
      double[] keptLevels = levelBps.clone();
      double[] keptHints = hintBps.clone();
      for (int i = fold; i < cables.size(); i += FOLDS) {
        Arrays.fill(keptLevels, 2 * cables.get(i), 2 * cables.get(i) + 2, Double.NaN);
        Arrays.fill(keptHints, 2 * cables.get(i), 2 * cables.get(i) + 2, Double.NaN);
      }
      LevelFit fit = new LevelFit(flows, downLinks, keptLevels, keptHints);
      double[] fittedBps = flows.loads(fit.meanBps());
      for (int link : measured) {
        if (Double.isNaN(keptLevels[link])) {
          // The cap keeps one odd link from widening every band.
          errorSum +=
              Math.min(
                  5,
                  Math.abs(levelBps[link] - fittedBps[link])
                      / fit.errorScaleBps(link, fittedBps[link]));
          linkCount++;
        }
      }
    }
    return errorSum / linkCount;
  }
}

package netkrige.kriging.matrix;

import java.util.List;
import netkrige.kriging.Tuning;
import netkrige.kriging.flows.FlowFit;
import netkrige.kriging.flows.LearnedFlows;
import netkrige.kriging.history.Sample;

/** How badly a survey explains the readings, as it does when it is old or lacks pairs. */
public final class SurveyMisfit {
  private SurveyMisfit() {}

  /** The measured links' summed misfit over their summed mean readings; zero without a survey. */
  public static double share(LearnedFlows learned) {
    FlowFit fit = learned.fit();
    if (!fit.isSurveyed()) {
      return 0;
    }
    List<Sample> samples = learned.usualSamples();
    double[] surveyedBps = fit.flows().routing().loads(fit.meanBps());
    double misfitBps = 0;
    double totalBps = 1;
    for (int link = 0; link < fit.flows().topology().linkCount(); link++) {
      int row = link;
      double meanBps =
          samples.stream()
              .filter(each -> each.isMeasured(row))
              .mapToDouble(each -> each.bps()[row])
              .average()
              .orElse(Double.NaN);
      if (!Double.isNaN(meanBps)) {
        misfitBps += Math.abs(meanBps - surveyedBps[link]);
        totalBps += meanBps;
      }
    }
    return misfitBps / totalBps;
  }

  /** From 0 for a survey that fits as well as good ones do, to 1 for one that is just a guess. */
  static double doubt(LearnedFlows learned) {
    double excess = share(learned) / Tuning.GOOD_SURVEY_MISFIT - 1;
    return Math.max(0, Math.min(1, excess));
  }
}

package netkrige.datasource.query;

import static netkrige.network.series.LinkField.BPS;
import static netkrige.network.series.LinkField.KIND;
import static netkrige.network.series.LinkField.LOWER;
import static netkrige.network.series.LinkField.UPPER;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import netkrige.datasource.source.NetworkSource.LinkStatus;
import netkrige.datasource.source.NetworkSource.QueryRange;
import netkrige.network.Units;
import netkrige.network.series.Aggregate;
import netkrige.network.series.LinkSeries;
import netkrige.network.series.Samples;
import org.jspecify.annotations.Nullable;

/** The 95th percentile of links' five-minute means over a range, as carriers bill it. */
final class Percentiles {
  private static final long STEP_SECONDS = 300;
  private static final int LINKS_PER_READ = 32;
  private static final List<Aggregate> AGGREGATES = LinkSeries.withPeak(BPS, LOWER, UPPER, KIND);

  /**
   * Estimates are smoother than traffic, so their percentile alone would be too low; the bounds'
   * are given too.
   */
  private record Summary(double p95, double p95Lower, double p95Upper, double peak) {}

  private final Map<String, Summary> summaries = new HashMap<>();
  private @Nullable String notice;

  Percentiles(Query query, List<LinkStatus> links) {
    // The step that ends as a month begins belongs to the month before.
    QueryRange span =
        new QueryRange(
            query.span().from().plusMillis(1),
            query.span().to(),
            Query.MAX_POINTS_PER_SERIES,
            STEP_SECONDS);
    for (int first = 0; first < links.size(); first += LINKS_PER_READ) {
      List<String> names =
          links.stream().skip(first).limit(LINKS_PER_READ).map(LinkStatus::name).toList();
      Samples samples = query.source().linkHistory(names, AGGREGATES, span);
      for (int i = 0; i < names.size(); i++) {
        summaries.put(
            names.get(i),
            summarize(new LinkSeries(samples.series().get(i)), samples.range().steps()));
      }
      notice = notice == null ? noticeOf(samples) : notice;
    }
  }

  private static @Nullable String noticeOf(Samples samples) {
    return samples.range().stepSeconds() == STEP_SECONDS || samples.notice() != null
        ? samples.notice()
        : "the percentiles of this range are of means over "
            + Units.formatDuration(Duration.ofSeconds(samples.range().stepSeconds()))
            + ", not 5m";
  }

  /** The band of a measured step is what others expected of it, and no doubt about its rate. */
  private static Summary summarize(LinkSeries series, int steps) {
    IntToDoubleFunction bps = step -> series.get(BPS, step);
    IntToDoubleFunction lower = step -> series.get(series.isEstimate(step) ? LOWER : BPS, step);
    IntToDoubleFunction upper = step -> series.get(series.isEstimate(step) ? UPPER : BPS, step);
    return new Summary(
        percentile(95, steps, bps),
        percentile(95, steps, step -> Math.min(bps.applyAsDouble(step), lower.applyAsDouble(step))),
        percentile(95, steps, step -> Math.max(bps.applyAsDouble(step), upper.applyAsDouble(step))),
        percentile(100, steps, series::peakBps));
  }

  /** By nearest rank, of the values that are there. */
  private static double percentile(int percent, int steps, IntToDoubleFunction value) {
    double[] sorted = new double[steps];
    Arrays.setAll(sorted, value);
    Arrays.sort(sorted);
    int count = sorted.length;
    while (count > 0 && Double.isNaN(sorted[count - 1])) {
      count--;
    }
    return count == 0 ? Double.NaN : sorted[(count * percent + 99) / 100 - 1];
  }

  TableFrame<LinkStatus> addTo(TableFrame<LinkStatus> table) {
    return table
        .bps("p95_bps", link -> of(link).p95())
        .bps("p95_lower", link -> of(link).p95Lower())
        .bps("p95_upper", link -> of(link).p95Upper())
        .bps("peak_bps", link -> of(link).peak());
  }

  private Summary of(LinkStatus link) {
    return Objects.requireNonNull(summaries.get(link.name()));
  }

  @Nullable String notice() {
    return notice;
  }
}

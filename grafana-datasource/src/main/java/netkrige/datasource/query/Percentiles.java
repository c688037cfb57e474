package netkrige.datasource.query;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import netkrige.datasource.source.NetworkSource.Link;
import netkrige.datasource.source.NetworkSource.Quantity;
import netkrige.datasource.source.NetworkSource.Samples;
import netkrige.datasource.source.NetworkSource.Span;
import org.jspecify.annotations.Nullable;

/** The 95th percentile of links' five-minute means over a range, as carriers bill it. */
final class Percentiles {
  private static final long STEP_SECONDS = 300;
  private static final int LINKS_PER_READ = 32;

  /**
   * Estimates are smoother than traffic, so their percentile alone would be too low; the bounds'
   * are given too.
   */
  record Summary(double p95, double p95Lower, double p95Upper, double peak) {}

  private final Map<String, Summary> summaries = new HashMap<>();
  private @Nullable String notice;

  Percentiles(Question question, List<Link> links) {
    // The step that ends as a month begins belongs to the month before.
    Span span =
        new Span(
            question.span().from().plusMillis(1),
            question.span().to(),
            Question.MAX_POINTS_PER_SERIES,
            STEP_SECONDS);
    for (int first = 0; first < links.size(); first += LINKS_PER_READ) {
      List<String> names =
          links.stream().skip(first).limit(LINKS_PER_READ).map(Link::name).toList();
      Samples samples =
          question
              .source()
              .linkHistory(
                  names,
                  List.of(
                      Quantity.BPS,
                      Quantity.LOWER,
                      Quantity.UPPER,
                      Quantity.KIND,
                      Quantity.PEAK_BPS),
                  span);
      for (int i = 0; i < names.size(); i++) {
        summaries.put(names.get(i), summarize(samples.values()[i]));
      }
      notice = notice == null ? noticeOf(samples) : notice;
    }
  }

  private static @Nullable String noticeOf(Samples samples) {
    return samples.stepSeconds() == STEP_SECONDS || samples.notice() != null
        ? samples.notice()
        : "the percentiles of this range are of means over "
            + samples.stepSeconds() / 60
            + " minutes, not 5";
  }

  /** The band of a measured step is what others expected of it, and no doubt about its rate. */
  private static Summary summarize(float[][] values) {
    float[] bps = values[0];
    float[] lower = bps.clone();
    float[] upper = bps.clone();
    for (int step = 0; step < bps.length; step++) {
      if (values[3][step] > 0) {
        lower[step] = Math.min(bps[step], values[1][step]);
        upper[step] = Math.max(bps[step], values[2][step]);
      }
    }
    return new Summary(
        percentile(bps, 95),
        percentile(lower, 95),
        percentile(upper, 95),
        percentile(values[4], 100));
  }

  /** By nearest rank, of the values that are there. */
  private static double percentile(float[] values, int percent) {
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = sorted.length;
    while (count > 0 && Float.isNaN(sorted[count - 1])) {
      count--;
    }
    return count == 0 ? Double.NaN : sorted[(count * percent + 99) / 100 - 1];
  }

  Summary of(Link link) {
    return Objects.requireNonNull(summaries.get(link.name()));
  }

  @Nullable String notice() {
    return notice;
  }
}

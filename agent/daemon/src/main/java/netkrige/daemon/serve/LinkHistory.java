package netkrige.daemon.serve;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import netkrige.collector.rates.RouterRates;
import netkrige.collector.slot.Column;
import netkrige.collector.slot.Field;
import netkrige.collector.slot.Selection;
import netkrige.collector.slot.Window;
import netkrige.daemon.pipeline.LinkBlocks;
import netkrige.datasource.source.NetworkSource.Quantity;
import netkrige.datasource.source.NetworkSource.Samples;
import netkrige.datasource.source.NetworkSource.Span;

/** Puts the endpoint's questions about the past to the history. Thread-safe. */
final class LinkHistory {
  private static final List<Column> RATES =
      RouterRates.layout("", List.of())
          .fields()
          .subList(RouterRates.IN_BPS, RouterRates.OUT_BPS + 1)
          .stream()
          .map(Column::of)
          .toList();

  private final Backing backing;
  private final ToIntFunction<String> rowOfName;

  LinkHistory(Backing backing, ToIntFunction<String> rowOfName) {
    this.backing = backing;
    this.rowOfName = rowOfName;
  }

  Samples links(List<String> links, List<Quantity> quantities, Span span) {
    List<Column> columns = quantities.stream().map(LinkHistory::column).toList();
    History.Answer answer =
        read(
            new Selection(
                LinkBlocks.MEASUREMENT,
                List.of("link"),
                links.stream().map(List::of).toList(),
                columns),
            span);
    float[][][] values = answer.values().clone();
    int truth = quantities.indexOf(Quantity.TRUTH);
    for (int series = 0; truth >= 0 && series < values.length; series++) {
      values[series] = values[series].clone();
      values[series][truth] =
          truth(rowOfName.applyAsInt(links.get(series)), answer.window(), values[series][truth]);
    }
    return samples(answer, values);
  }

  Samples interfaces(List<List<String>> ports, Span span) {
    History.Answer answer =
        read(
            new Selection(RouterRates.MEASUREMENT, List.of("router", "interface"), ports, RATES),
            span);
    return samples(answer, answer.values());
  }

  /** For the truth the rate is read, which tells in which steps there is anything to compare. */
  private static Column column(Quantity quantity) {
    String name =
        quantity == Quantity.PEAK_BPS || quantity == Quantity.TRUTH
            ? "bps"
            : quantity.name().toLowerCase(Locale.ROOT);
    Field field =
        LinkBlocks.FIELDS.stream()
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    return quantity == Quantity.PEAK_BPS ? Column.peak(field) : Column.of(field);
  }

  private History.Answer read(Selection selection, Span span) {
    long from = span.from().plusMillis(999).getEpochSecond();
    Window window =
        Steps.window(
            from,
            span.to().getEpochSecond(),
            backing.interval().toSeconds(),
            span.leastStepSeconds(),
            span.maxPoints());
    return backing.history().read(selection, window);
  }

  private static Samples samples(History.Answer answer, float[][][] values) {
    long[] timesMillis = new long[answer.window().steps()];
    Arrays.setAll(timesMillis, step -> 1000 * answer.window().endOf(step));
    return new Samples(timesMillis, answer.window().stepSeconds(), values, answer.notice());
  }

  private float[] truth(int row, Window window, float[] bps) {
    Function<Instant, double[]> truth = backing.truth().get();
    long interval = backing.interval().toSeconds();
    float[] means = new float[bps.length];
    for (int step = 0; step < means.length; step++) {
      double sum = 0;
      int count = 0;
      long after = step == 0 ? window.after() : window.endOf(step - 1);
      for (long end = window.endOf(step);
          truth != null && !Float.isNaN(bps[step]) && end > after;
          end -= interval) {
        double value = truth.apply(Instant.ofEpochSecond(end))[row];
        sum += Double.isNaN(value) ? 0 : value;
        count += Double.isNaN(value) ? 0 : 1;
      }
      means[step] = (float) (sum / count);
    }
    return means;
  }
}

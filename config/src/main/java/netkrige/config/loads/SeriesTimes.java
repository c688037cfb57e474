package netkrige.config.loads;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import netkrige.config.csv.CsvFile;
import netkrige.config.text.Times;

/** Reads the times of the rows of one series. */
final class SeriesTimes {
  static final String ZONE_ADVICE =
      "if these are local times and summer time ends, give --timezone";

  private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:");
  private static final Pattern HOURS_OR_MINUTES = Pattern.compile("[3-9]\\d{5}|[1-9]\\d{7}");

  private final CsvFile csv;
  private final TableColumns columns;
  private final ZoneId zone;
  private final Timeline starts;
  private final Timeline ends;
  private long previousMillis = Long.MAX_VALUE;
  private boolean hasRisen;

  SeriesTimes(CsvFile csv, TableColumns columns, ZoneId zone) {
    this.csv = csv;
    this.columns = columns;
    this.zone = zone;
    starts = new Timeline(csv);
    ends = new Timeline(csv);
  }

  /** Reads the current row, whose span may be settled only by later ones. */
  void read(Consumer<FileSample.RowSpan> whenSettled) {
    if (columns.start >= 0) {
      readStartAndEnd(whenSettled);
      return;
    }
    List<Instant> meanings = meanings(columns.end);
    checkOrder(meanings.get(0).toEpochMilli());
    long spanMillis = millis(columns.spanSeconds);
    long ageMillis = millis(columns.ageSeconds);
    ends.add(
        meanings,
        time -> {
          long end = time.toEpochMilli() - ageMillis;
          whenSettled.accept(new FileSample.RowSpan(end - spanMillis, end, time.toEpochMilli()));
        });
  }

  void finish() {
    starts.finish();
    ends.finish();
  }

  private long millis(int column) {
    return column < 0 || csv.isBlank(column) ? 0 : Math.round(1000 * csv.number(column));
  }

  /** Sorting would hide that the clocks went back in a file whose zone nobody gave. */
  private void checkOrder(long millis) {
    if (hasRisen
        && millis < previousMillis
        && previousMillis - millis < HOUR_MILLIS
        && zone.getRules().isFixedOffset()
        && !meanings(columns.end, ZoneOffset.MIN).equals(meanings(columns.end, ZoneOffset.MAX))) {
      throw csv.problem(
          "the time %s goes back by less than an hour; %s, and else sort the rows"
              .formatted(csv.text(columns.end), ZONE_ADVICE));
    }
    hasRisen = millis > previousMillis;
    previousMillis = millis;
  }

  private void readStartAndEnd(Consumer<FileSample.RowSpan> whenSettled) {
    List<Instant> start = meanings(columns.start);
    List<Instant> end = meanings(columns.end);
    List<Instant> known =
        columns.known < 0 || csv.isBlank(columns.known) ? List.of() : meanings(columns.known);
    Instant earliest = start.get(0);
    Instant latest = end.get(end.size() - 1);
    int line = csv.line();
    if (!earliest.isBefore(latest)) {
      throw csv.problem(
          "end must come after start, since bps is the mean between them"
              + (zone.getRules().isFixedOffset() ? "; " + ZONE_ADVICE : ""));
    }
    Instant[] settled = new Instant[2];
    Runnable pass =
        () -> {
          if (settled[0] != null && settled[1] != null) {
            whenSettled.accept(span(settled[0], settled[1], known, line));
          }
        };
    starts.add(
        start.stream().filter(latest::isAfter).toList(),
        time -> {
          settled[0] = time;
          pass.run();
        });
    ends.add(
        end.stream().filter(earliest::isBefore).toList(),
        time -> {
          settled[1] = time;
          pass.run();
        });
  }

  private FileSample.RowSpan span(
      Instant start, Instant end, List<Instant> knownMeanings, int line) {
    if (start.toEpochMilli() >= end.toEpochMilli()) {
      throw csv.problem(line, "end must come after start; give these times with their offset");
    }
    Instant known =
        knownMeanings.isEmpty()
            ? end
            : knownMeanings.stream()
                .filter(time -> !time.isBefore(end))
                .findFirst()
                .orElseThrow(
                    () ->
                        csv.problem(
                            line,
                            "known is before end, but a mean is known only once its span is over"));
    return new FileSample.RowSpan(start.toEpochMilli(), end.toEpochMilli(), known.toEpochMilli());
  }

  private List<Instant> meanings(int column) {
    return meanings(column, zone);
  }

  private List<Instant> meanings(int column, ZoneId in) {
    return csv.parse(
        column,
        text -> {
          // In any other file, so few digits are more likely a date.
          if (columns.isInfluxQl() && HOURS_OR_MINUTES.matcher(text).matches()) {
            return List.of(
                Instant.ofEpochSecond(Long.parseLong(text) * (text.length() == 6 ? 3600 : 60)));
          }
          boolean lacksDate = columns.date >= 0 && TIME_OF_DAY.matcher(text).lookingAt();
          return Times.meanings(lacksDate ? csv.text(columns.date) + " " + text : text, in);
        });
  }
}

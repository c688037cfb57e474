package netkrige.config.loads;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import netkrige.config.FileHints;
import netkrige.config.text.RateUnit;
import netkrige.config.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Decides from its name whether a series is a link's rate, something else, or a mistake. */
final class SeriesMeanings {
  private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}\\p{N}%]+");
  private static final Pattern CAMEL_JOINT = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern OCTET_COUNTER = Pattern.compile("(?i)if(HC)?(In|Out)Octets$");
  private static final Pattern MEASUREMENT = Pattern.compile("^[\\w-]+\\.(?=\\w)");

  /** A rate's name has no other words than these, besides its link and unit. */
  private static final Set<String> RATE_WORDS =
      Set.of(
          "value",
          "rate",
          "bitrate",
          "traffic",
          "load",
          "throughput",
          "mean",
          "avg",
          "average",
          "median",
          "first",
          "last",
          "non",
          "negative",
          "derivative",
          "measured",
          "netkrige",
          "link");

  /** One of these shows that a series is about a link, but is not its rate. */
  static final Set<String> OTHER_WORDS =
      Set.of(
          "lower",
          "upper",
          "expected",
          "forecast",
          "slow",
          "utilization",
          "utilisation",
          "percent",
          "%",
          "p",
          "up",
          "evidence",
          "status",
          "capacity",
          "speed",
          "min",
          "max",
          "peak",
          "95th",
          "percentile",
          "errors",
          "discards",
          "drops",
          "packets",
          "pkts",
          "pps",
          "latency",
          "loss",
          "remarks",
          "comment",
          "note",
          "notes");

  private static final Set<String> MARK_WORDS = Set.of("kind", "estimated");
  private static final Set<String> ESTIMATE_WORDS = Set.of("estimate", "filled", "virtual");

  private final LinkNames links;
  private final FileHints hints;
  private final FileUnits units;
  private final Set<String> passedOver = new LinkedHashSet<>();
  private final List<FileHints.Rename> unusedRenames;

  SeriesMeanings(List<String> rowNames, FileHints hints, FileUnits units) {
    links = new LinkNames(rowNames);
    this.hints = hints;
    this.units = units;
    unusedRenames = new ArrayList<>(hints.columns());
  }

  /** Takes the names of columns and the values of labels, which the user may have renamed. */
  void see(Collection<String> names) {
    unusedRenames.removeIf(rename -> names.stream().anyMatch(rename.from()::equalsIgnoreCase));
  }

  /** Names the series that meant nothing, and the user's names that meant no series. */
  void report(Consumer<String> notes) {
    if (!passedOver.isEmpty()) {
      notes.accept(
          "passed over, as no link's rate: %s; %s"
              .formatted(
                  Spelling.list(passedOver.stream().map(Spelling::quote).toList()),
                  passedOver.stream().anyMatch(OCTET_COUNTER.asPredicate())
                      ? "the octets of IF-MIB are raw counters, so export their change per second"
                      : "--column 'NAME=LINK' reads one"));
    }
    unusedRenames.forEach(
        rename -> notes.accept("has no column or series " + Spelling.quote(rename.from())));
  }

  /** Null if it is to be passed over. Throws IllegalArgumentException with advice. */
  @Nullable FileSeries of(SeriesName written) {
    SeriesName name = links.isLink(written.field()) ? written : written.unpacked();
    see(name.labels().values());
    String given = givenName(written, name);
    String field = given == null ? name.field() : given;
    String linkLabel = linkLabel(name);
    if ("".equals(given)
        || (linkLabel != null && !linkLabel.isEmpty() && hints.renamed(linkLabel).isEmpty())) {
      return null;
    }
    LinkNames.LinkInName inField = links.findIn(field);
    if (inField == null
        && (LinkNames.hasArrow(field)
            || (linkLabel == null && links.resemblesLink(RateUnit.find(field).rest().strip())))) {
      throw mistake(field);
    }
    String rest = inField == null ? field : inField.rest();
    RateUnit.Found found = RateUnit.find(MEASUREMENT.matcher(rest).replaceFirst(""));
    // In a table that is pivoted by link, a label of the row says what the numbers are.
    String quantity = inField == null || given != null ? "" : hints.renamed(name.fieldLabel());
    List<String> words = words(found.rest() + " " + RateUnit.find(quantity).rest());
    List<String> telling = words.stream().filter(word -> !RATE_WORDS.contains(word)).toList();
    boolean isRate = telling.isEmpty();
    boolean isMark = !isRate && MARK_WORDS.containsAll(telling);
    boolean isEstimate = !isRate && ESTIMATE_WORDS.containsAll(telling);
    if (inField == null && linkLabel == null) {
      return isMark
          ? new FileSeries(FileSeries.WHOLE_ROW, FileSeries.Content.MARKS, 0, false)
          : passOver(name.words());
    }
    if (!isMark && !isEstimate && !isRate) {
      if (inField != null && quantity.isEmpty() && Collections.disjoint(words, OTHER_WORDS)) {
        throw mistake(field);
      }
      return passOver(quantity.isEmpty() ? field : quantity);
    }
    if (given == null && isOfSomethingElse(name, rest)) {
      return passOver(name.words());
    }
    int row = inField != null ? inField.row() : rowOfLabel(String.valueOf(linkLabel));
    if (isMark) {
      return new FileSeries(row, FileSeries.Content.MARKS, 0, false);
    }
    String mark = name.label("kind").isEmpty() ? name.label("estimated") : name.label("kind");
    if (isEstimate || marksEstimate(mark)) {
      return new FileSeries(row, FileSeries.Content.ESTIMATES, 0, false);
    }
    // As a new name, bps only says which column has the rates.
    double bpsPerUnit =
        given != null && found.unit() != null && !given.equalsIgnoreCase("bps")
            ? found.unit().bps(null)
            : units.bpsPerUnit(given == null ? rest : name.field(), name, given != null);
    boolean isMeasured = !mark.isEmpty() || words.contains("measured");
    return new FileSeries(
        row, FileSeries.Content.RATES, bpsPerUnit, name.isOf("netkrige_link") && !isMeasured);
  }

  /** As in {@code errors.mean}, where the field alone could be a rate. */
  private static boolean isOfSomethingElse(SeriesName name, String fieldWithoutLink) {
    Matcher inField = MEASUREMENT.matcher(fieldWithoutLink);
    return !name.isOf("netkrige_slow")
        && Stream.concat(inField.results().map(MatchResult::group), name.quantities())
            .map(quantity -> CAMEL_JOINT.matcher(quantity).replaceAll(" "))
            .anyMatch(quantity -> !Collections.disjoint(words(quantity), OTHER_WORDS));
  }

  /** Whether a cell of {@code kind} or {@code estimated} says so. A mean of marks may be 0.5. */
  static boolean marksEstimate(String mark) {
    return mark.matches("(?i)filled|virtual|estimated?|true|yes|[0.,]*[1-9].*");
  }

  static List<String> words(String text) {
    return NOT_A_WORD
        .splitAsStream(text.toLowerCase(Locale.ROOT))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** The user may name a series as it is written, or by its field and some of its labels. */
  private @Nullable String givenName(SeriesName written, SeriesName name) {
    for (FileHints.Rename rename : hints.columns()) {
      List<String> words = List.of(rename.from().split(" +"));
      if (rename.from().equalsIgnoreCase(written.field())
          || rename.from().equalsIgnoreCase(name.words())
          || (name.hasAll(words) && words.stream().anyMatch(name.field()::equalsIgnoreCase))) {
        unusedRenames.remove(rename);
        return rename.to();
      }
    }
    return null;
  }

  private @Nullable String linkLabel(SeriesName name) {
    return name.labels().containsKey("link")
        ? name.label("link")
        : name.labels().values().stream()
            .filter(value -> LinkNames.hasArrow(value) || !hints.renamed(value).equals(value))
            .findFirst()
            .orElse(null);
  }

  private int rowOfLabel(String label) {
    try {
      return links.rowOf(hints.renamed(label));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "link " + Spelling.quote(label) + ": " + e.getMessage(), e);
    }
  }

  private IllegalArgumentException mistake(String name) {
    return new IllegalArgumentException(
        links.unknown(name)
            + " (--column 'NAME=LINK' renames a column, and 'NAME=' passes it over)");
  }

  private @Nullable FileSeries passOver(String name) {
    passedOver.add(name);
    return null;
  }
}

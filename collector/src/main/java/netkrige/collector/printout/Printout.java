package netkrige.collector.printout;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.printout.LogLine.LineEnd;
import netkrige.collector.printout.LogLine.OutputStop;
import netkrige.config.InputException;
import netkrige.config.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * What a router's printout of its IS-IS or OSPF database says.
 *
 * @param announcements one for each origin and area. In IS-IS an origin is a host name, unless the
 *     router has none or shares it. OSPF's sequence numbers count from 1, and IS-IS's are those of
 *     fragment 0.
 * @param problems what was left out or could not be told, as clauses without the file's name
 * @param cutShort why the file seems to lack something, as such a clause; null if it seems whole
 * @param lansByProcess for {@link #together}: each OSPF process, if the file has only network LSAs
 */
public record Printout(
    List<Announcement> announcements,
    List<String> problems,
    @Nullable String cutShort,
    Map<String, Printout> lansByProcess) {
  static final int MAX_CHARS = 32_000_000;
  static final int MAX_LINES = 1_000_000;
  static final int MAX_LISTINGS = 1000;
  private static final int MAX_PROBLEMS = 20;

  /**
   * Reads a file, which may be a whole terminal log.
   *
   * @throws InputException if it cannot be read, is too large or has no database
   */
  public static Printout read(Path file) {
    try {
      return read(file.toString(), TextFile.read(file, MAX_CHARS));
    } catch (IOException e) {
      throw InputException.of(file, "cannot read", e);
    }
  }

  /** The same for text, which errors call by the name. */
  public static Printout read(String name, String text) {
    limit(name, text.length(), MAX_CHARS, "characters");
    limit(name, text.lines().filter(line -> !line.isBlank()).count(), MAX_LINES, "lines");
    if (text.isBlank()) {
      throw new InputException(name + ": it is empty");
    }
    TerminalLog log = new TerminalLog(text);
    ToIntFunction<String> ofIsis = IsisPrintout.knownChars();
    ToIntFunction<String> ofOspf = OspfPrintout.knownChars();
    SplitLines joined =
        new SplitLines(
            log.lines(), line -> Math.max(ofIsis.applyAsInt(line), ofOspf.applyAsInt(line)));
    String wrapping = joined.wrapping();
    String alsoWrapped = wrapping == null ? "" : "; " + wrapping;
    List<Listing> isis = IsisPrintout.read(joined.lines());
    List<Listing> ospf = OspfPrintout.read(joined.lines());
    limit(name, isis.size() + ospf.size(), MAX_LISTINGS, "headings of areas and levels");
    List<Listing> all = Stream.concat(isis.stream(), ospf.stream()).toList();
    if (all.stream().allMatch(listing -> listing.entries.isEmpty())) {
      throw new InputException(name + ": " + WrongPrintouts.cause(joined.lines()) + alsoWrapped);
    }
    String brokenEnd = brokenEnd(log);
    for (Listing listing : all) {
      if (listing.stop == OutputStop.ABORTED) {
        listing.cutAtEnd("the command was aborted");
      } else if (brokenEnd != null && !listing.isFinished()) {
        listing.cutAtEnd(brokenEnd);
      }
      if (wrapping != null) {
        listing.problems.add(wrapping);
      }
    }
    List<Printout> parts = List.of(Listings.join("IS-IS", isis), Listings.join("OSPF", ospf));
    Map<String, Printout> lans = isis.isEmpty() ? OspfProcesses.apart(ospf) : Map.of();
    return new Printout(
        parts.stream().flatMap(part -> part.announcements.stream()).toList(),
        shortened(parts.stream().flatMap(part -> part.problems.stream()).distinct().toList()),
        Stream.concat(
                Stream.of(brokenEnd),
                Stream.concat(parts.stream(), lans.values().stream()).map(Printout::cutShort))
            .filter(Objects::nonNull)
            .findFirst()
            .map(reason -> reason + alsoWrapped)
            .orElse(null),
        lans);
  }

  /** The same files, where those with only network LSAs keep to the others' OSPF process. */
  public static <K> Map<K, Printout> together(Map<K, Printout> files) {
    if (files.values().stream().allMatch(each -> each.lansByProcess.isEmpty())) {
      return files;
    }
    OspfProcesses routers =
        new OspfProcesses(
            files.values().stream().flatMap(each -> each.announcements.stream()).toList());
    Map<K, Printout> fitted = new LinkedHashMap<>();
    files.forEach((file, printout) -> fitted.put(file, routers.fitted(printout)));
    return fitted;
  }

  private static void limit(String name, long count, int limit, String what) {
    if (count > limit) {
      throw new InputException(
          "%s: it has more than the limit of %d %s".formatted(name, limit, what));
    }
  }

  private static @Nullable String brokenEnd(TerminalLog log) {
    if (log.endsAtPager()) {
      return "it ends at a pager's prompt";
    }
    LogLine last = log.lines().get(log.lines().size() - 1);
    return last.end() == LineEnd.BROKEN && !IsisPrintout.isCount(last)
        ? "it ends in the middle of line " + last.number()
        : null;
  }

  private static List<String> shortened(List<String> problems) {
    return problems.size() <= MAX_PROBLEMS
        ? problems
        : Stream.concat(
                problems.stream().limit(MAX_PROBLEMS),
                Stream.of("it has " + (problems.size() - MAX_PROBLEMS) + " more such problems"))
            .toList();
  }
}

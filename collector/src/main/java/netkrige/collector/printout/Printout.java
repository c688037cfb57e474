package netkrige.collector.printout;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.printout.LogLine.LineEnd;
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
 */
public record Printout(
    List<Announcement> announcements, List<String> problems, @Nullable String cutShort) {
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
    TerminalLog log = TerminalLog.of(text);
    List<Listing> isis = IsisPrintout.read(log);
    List<Listing> ospf = OspfPrintout.read(log);
    limit(name, isis.size() + ospf.size(), MAX_LISTINGS, "headings of areas and levels");
    List<Listing> all = Stream.concat(isis.stream(), ospf.stream()).toList();
    if (all.stream().allMatch(listing -> listing.entries.isEmpty())) {
      throw new InputException(name + ": " + WrongPrintouts.cause(log));
    }
    String brokenEnd = brokenEnd(log);
    if (brokenEnd != null) {
      all.stream().filter(each -> !each.isClosed).forEach(each -> each.cutAtEnd(brokenEnd));
    }
    List<Printout> parts = List.of(Listings.join("IS-IS", isis), Listings.join("OSPF", ospf));
    return new Printout(
        parts.stream().flatMap(part -> part.announcements.stream()).toList(),
        shortened(parts.stream().flatMap(part -> part.problems.stream()).distinct().toList()),
        Stream.concat(Stream.of(brokenEnd), parts.stream().map(Printout::cutShort))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null));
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

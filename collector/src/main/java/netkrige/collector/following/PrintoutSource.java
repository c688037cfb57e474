package netkrige.collector.following;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Igp;
import netkrige.collector.linkstate.LinkStateDatabase;
import netkrige.collector.linkstate.LinkStateGraph;
import netkrige.collector.printout.Printout;
import netkrige.config.NetworkConfig;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import netkrige.network.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * The database from files of printouts. A bad file is set aside. The others are followed if they
 * are whole without it, since the router that wrote it may be the very one that has failed.
 */
final class PrintoutSource implements DatabaseSource {
  private static final Duration PERIOD = Duration.ofSeconds(2);

  private final List<PrintoutFile> files;
  private Map<PrintoutFile, Printout> judged = Map.of();
  private @Nullable String gap;
  private List<Announcement> announcements = List.of();
  private final Map<RoutingArea, String> seenAreas = new LinkedHashMap<>();
  private List<String> lostAreas = List.of();
  private boolean needsLans;
  private @Nullable LinkStateDatabase last;

  PrintoutSource(NetworkConfig.LsdbFiles lsdb, Clock clock) {
    files =
        lsdb.paths().stream().map(path -> new PrintoutFile(path, lsdb.maxAge(), clock)).toList();
  }

  @Override
  public Duration period() {
    return PERIOD;
  }

  @Override
  public DatabaseView read() throws IOException {
    List<String> faults = new ArrayList<>();
    Map<PrintoutFile, Printout> good = new LinkedHashMap<>();
    for (PrintoutFile file : files) {
      try {
        good.put(file, file.read());
      } catch (IOException e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
    if (good.isEmpty()) {
      throw new IOException(String.join("; ", faults));
    }
    good = Printout.together(good);
    if (!good.equals(judged)) {
      judged = good;
      judge(good);
    }
    String names = Spelling.list(good.keySet().stream().map(file -> file.path.toString()).toList());
    String isCut = names + (good.size() == 1 ? " is" : ": one is") + " cut short: ";
    if (gap != null) {
      throw new IOException(faults.isEmpty() ? isCut + gap : String.join("; ", faults));
    }
    if (faults.isEmpty() && !lostAreas.isEmpty()) {
      faults.add(isCut + "nothing is left of " + Spelling.list(lostAreas));
    }
    return new DatabaseView(
        "in " + names,
        announcements,
        Set.of(),
        faults,
        good.values().stream().flatMap(each -> each.problems().stream()).toList());
  }

  private void judge(Map<PrintoutFile, Printout> good) {
    List<Announcement> all =
        good.values().stream().flatMap(each -> each.announcements().stream()).toList();
    List<LinkStateGraph> graphs = LinkStateGraph.of(all);
    if (graphs.isEmpty()) {
      gap = "it has no entry";
      return;
    }
    LinkStateDatabase database = graphs.get(0).database();
    boolean hasLans = database.all().anyMatch(each -> each.origin().isSegment());
    gap =
        Completeness.ofEntries(
            graphs.get(0), needsLans || hasLans || database.igp() == Igp.ISIS, last);
    if (gap != null) {
      return;
    }
    needsLans |= hasLans;
    last = database;
    database.areas().forEach(area -> seenAreas.put(area, database.describe(area)));
    lostAreas =
        seenAreas.entrySet().stream()
            .filter(area -> !database.areas().contains(area.getKey()))
            .map(Map.Entry::getValue)
            .toList();
    announcements = Stream.concat(all.stream(), held(good)).toList();
  }

  /**
   * A bad file may have been the newest, and the routing must not go back to the others' time. So
   * each of its entries counts until the others' own changes or goes. Sequence numbers do not tell,
   * since a router that restarts counts anew.
   */
  private Stream<Announcement> held(Map<PrintoutFile, Printout> good) {
    Set<List<?>> unchanged = new HashSet<>();
    Set<List<?>> changed = new HashSet<>();
    good.forEach(
        (file, printout) -> {
          Set<Announcement> before = new HashSet<>(file.lastGood());
          printout
              .announcements()
              .forEach(each -> (before.contains(each) ? unchanged : changed).add(key(each)));
          file.keep(printout.announcements());
        });
    unchanged.removeAll(changed);
    List<PrintoutFile> bad = files.stream().filter(file -> !good.containsKey(file)).toList();
    for (PrintoutFile file : bad) {
      file.keep(file.lastGood().stream().filter(each -> unchanged.contains(key(each))).toList());
    }
    return bad.stream().flatMap(file -> file.lastGood().stream());
  }

  private static List<?> key(Announcement entry) {
    return List.of(entry.origin(), entry.area());
  }
}

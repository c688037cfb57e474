package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Origin;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.printout.LogLine.OutputStop;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** The entries under one heading of a printout: one area or level, as one command showed it. */
final class Listing {
  /** The process, tag or instance that a database belongs to. Either part may be empty. */
  record IgpInstance(String name, String vrf) {
    static final IgpInstance UNNAMED = new IgpInstance("", "");

    static IgpInstance of(String name, @Nullable String vrf) {
      boolean isDefault =
          vrf == null || Set.of("default", "master").contains(vrf.toLowerCase(Locale.ROOT));
      return new IgpInstance(name, vrf == null || isDefault ? "" : vrf);
    }

    String label() {
      return (name.isEmpty() ? "the process" : Spelling.quote(name))
          + (vrf.isEmpty() ? "" : " in VRF " + Spelling.quote(vrf));
    }
  }

  /** The prompt at which it was asked for; empty if the file shows none. */
  final String prompt;

  final RoutingArea area;
  final Map<Origin, Announcement> entries = new LinkedHashMap<>();
  final List<String> problems = new ArrayList<>();
  IgpInstance instance;

  /** The routers that say that they route IPv6 and not IPv4. */
  final Set<Origin> ipv6Only = new HashSet<>();

  /**
   * It is finished if a count, a prompt or another heading shows that the router got to its end.
   */
  OutputStop stop = OutputStop.DOUBTFUL;

  /** The last entry, unless its own form shows that it is whole. */
  @Nullable Origin openEntry;

  /** Whether nothing in the open entry follows its neighbours, so that more may be missing. */
  boolean endsAmongNeighbours;

  @Nullable String cutShort;

  Listing(String prompt, IgpInstance instance, RoutingArea area) {
    this.prompt = prompt;
    this.instance = instance;
    this.area = area;
  }

  boolean isFinished() {
    return stop == OutputStop.FINISHED;
  }

  /** Keeps the first reason. */
  void cut(String reason) {
    cutShort = cutShort == null ? reason : cutShort;
  }

  /** For a cut at the very end, which may have taken some of the last entry. */
  void cutAtEnd(String reason) {
    cut(reason);
    if (openEntry != null) {
      entries.computeIfPresent(openEntry, (origin, entry) -> emptied(entry, Standing.UNREADABLE));
    }
  }

  static Announcement emptied(Announcement entry, Standing standing) {
    return new Announcement(
        entry.origin(),
        entry.area(),
        entry.sequence(),
        standing,
        entry.identity(),
        List.of(),
        List.of(),
        false);
  }
}

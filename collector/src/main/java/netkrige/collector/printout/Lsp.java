package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/** One fragment of an IS-IS LSP, with names as they were printed. */
final class Lsp {
  /** How an adjacency was printed. Of the forms that name one neighbour, the first counts. */
  enum ReachForm {
    WIDE,
    NARROW,
    /** Junos's list above the TLVs. */
    DIGEST
  }

  /** An adjacency. The label is a system ID or a host name, which may be cut off. */
  static final class PrintedReach {
    final String label;
    final int circuit;
    final long metric;
    final ReachForm form;
    @Nullable String address;
    @Nullable String farAddress;
    double bandwidthBps;

    PrintedReach(String label, int circuit, long metric, ReachForm form) {
      this.label = label;
      this.circuit = circuit;
      this.metric = metric;
      this.form = form;
    }
  }

  final String label;

  /** 0 for a router, else the number of the LAN for which it is the designated router. */
  final int circuit;

  final int fragment;
  final List<PrintedReach> reaches = new ArrayList<>();
  final Map<Prefix, Long> networkMetrics = new LinkedHashMap<>();
  final Set<String> addresses = new LinkedHashSet<>();
  long sequence;
  boolean isPurged;
  boolean isOverloaded;
  boolean isAttached;
  boolean hasIpv4;
  boolean hasIpv6;
  boolean isDamaged;
  boolean hasLeakedRoutes;
  @Nullable String hostname;
  @Nullable String routerId;
  @Nullable String systemId;

  Lsp(String label, int circuit, int fragment) {
    this.label = label;
    this.circuit = circuit;
    this.fragment = fragment;
  }
}

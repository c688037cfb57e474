package netkrige.collector.printout;

import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import netkrige.collector.printout.LogLine.LineEnd;
import netkrige.collector.printout.Lsp.PrintedReach;
import netkrige.collector.printout.Lsp.ReachForm;
import netkrige.config.Prefix;
import org.jspecify.annotations.Nullable;

/** Reads the lines under an LSP's first one. Other topologies than IPv4 unicast are passed over. */
final class LspBody {
  private static final String NODE = "(?<label>\\S{1,255})\\.(?<circuit>\\p{XDigit}{2})";
  private static final String METRIC = "(?<metric>\\d{1,10})\\b";
  private static final String PREFIX = "(?<address><ip>)[/ ](?<mask><ip>|\\d\\d?\\b)";
  private static final String RATE = "(\\d{1,15}(?:\\.\\d{1,9})?(?:e\\+?\\d\\d?)?) ?([a-z(]+)";
  private static final int OVERLOAD_BIT = 4;
  private static final int ATTACHED_BITS = 0x78;

  private final Spellings spellings = new Spellings();
  private Lsp lsp = new Lsp("", 0, 0);
  private @Nullable PrintedReach reach;
  private int reachIndent;
  private int indent;
  private boolean isAmongNeighbours;
  private boolean isEnded;
  private boolean hasReadNumber;
  private boolean hasSeenJunosHeader;

  LspBody() {
    spellings
        .on(
            found -> reach(found, ReachForm.WIDE),
            "Metric: " + METRIC + " IS-Extended " + NODE + "$", // IOS, IOS-XE, IOS-XR
            "Extended IS ?: " + NODE + " Metric ?: " + METRIC, // NX-OS
            "IS extended neighbor: " + NODE + ", Metric: default " + METRIC, // Junos
            "Extended Reachability: " + NODE + " \\(Metric: " + METRIC + "\\)", // FRR
            "IS Neighbor : " + NODE + " Metric: " + METRIC) // EOS
        .on(
            found -> reach(found, ReachForm.NARROW),
            "Metric: " + METRIC + " IS " + NODE + "$",
            "IS neighbor: " + NODE + ", \\w+, Metric: default " + METRIC,
            "IS Reachability: " + NODE + " \\(Metric: " + METRIC + "\\)")
        .on(
            found -> reach(found, ReachForm.DIGEST),
            "(?:IPV4 Unicast )?IS neighbor: " + NODE + " Metric: " + METRIC)
        .onDamage(found -> reach = null, "Metric: \\d+ MT \\([^)]*\\)$")
        .on(
            found -> reach = null,
            "Metric: \\d+ (?:IS \\(MT|MT |IPv6).*",
            "IPV(?:6 Unicast|[46] Multicast) IS neighbor",
            "MT Reachability|MtExtend|IS Neighbor \\(MT|Shared Risk|SRLG|Router Cap")
        .onDamage(
            found -> lsp.isDamaged = true,
            "Metric:(?: \\d+(?: I| IS.*)?)?$",
            "Extended IS ?:|IS (?:extended )?neighbor ?:|(?:Extended|IS) Reachability:")
        .on(
            found -> network(found, found.group("kind")),
            "Metric: " + METRIC + " IP(?<kind>[-a-z]{0,30}) " + PREFIX,
            "Extended IP ?: " + PREFIX + " Metric ?: " + METRIC + "(?<kind>.*)",
            "IP (?:IPV4 Unicast )?prefix: " + PREFIX + " Metric: " + METRIC + "(?<kind>.*)",
            "(?:Extended )?IP Reachability: " + PREFIX + " \\(Metric: " + METRIC + "(?<kind>.*)",
            "Reachability : " + PREFIX + " Metric: " + METRIC + "(?<kind>.*)")
        .on(
            ofReach((reach, found) -> reach.address = found.group(1)),
            "(?:Local )?Interface IP Address(?:\\(es\\))? ?: (<ip>)")
        .on(
            ofReach((reach, found) -> reach.farAddress = found.group(1)),
            "(?:Neighbor(?:'s)? IP|IP(?:v4)? Neighbor|Remote Interface IP) Address\\S{0,4} ?: (<ip>)")
        .on(
            ofReach((reach, found) -> reach.bandwidthBps = bps(found.group(1), found.group(2))),
            "(?:Physical (?:Link )?BW|Maximum (?:bandwidth|link BW)) ?: " + RATE)
        .on(this::address, "(?:IP|IPv4 Interface|Interface) Address ?: (<ip>)")
        .on(this::hostname, "Hostname ?: (\\S{1,255})")
        .on(this::protocols, "(?:NLPID|Protocols Supported|Speaks) ?: (.+)")
        .on(found -> lsp.routerId = found.group(1), "(?:TE |IP )?Router ID ?: (<ip>)")
        .on(
            this::attributes,
            "Checksum: \\w+, Sequence: \\w+, Attributes: 0x(\\p{XDigit}{1,2})\\b(?: <.*>)?")
        .on(found -> hasSeenJunosHeader = true, "Header: LSP ID")
        .on(found -> isEnded = true, "Digest Offset ?:|No queued transmissions|Transmissions:")
        // The ends of an adjacency's line and of an LSP's first line, without their starts.
        .onDamage(
            found -> lsp.isDamaged = true,
            ".{0,30}IS-Extended \\S+$",
            ".{0,60}0x\\p{XDigit}{4} .{1,20} \\d/\\d/\\d(?:/\\d)?$",
            ".{0,40}Checksum: \\w+, Lifetime: ");
  }

  void start(Lsp next) {
    lsp = next;
    reach = null;
    isAmongNeighbours = true;
    isEnded = false;
  }

  /** Says whether the line was one that only a detailed database has. */
  boolean read(LogLine line) {
    indent = line.indent();
    hasReadNumber = false;
    boolean isKnown = spellings.read(line);
    lsp.isDamaged |= line.end() == LineEnd.OPEN_NUMBER && hasReadNumber;
    return isKnown;
  }

  int knownChars(String text) {
    return spellings.knownChars(text);
  }

  /** Whether no network has followed the neighbours yet, or there are none. */
  boolean isAmongNeighbours() {
    return isAmongNeighbours;
  }

  /** Whether the line with which NX-OS and Junos end an LSP has come. */
  boolean isEnded() {
    return isEnded;
  }

  /** Whether any LSP so far had the part that Junos shows only with {@code extensive}. */
  boolean hasSeenJunosHeader() {
    return hasSeenJunosHeader;
  }

  /** A second one belongs to an LSP whose first line was lost. */
  private void hostname(Matcher found) {
    if (lsp.hostname == null) {
      lsp.hostname = found.group(1);
    } else {
      lsp.isDamaged = true;
    }
  }

  private void protocols(Matcher found) {
    String names = found.group(1).toLowerCase(Locale.ROOT);
    lsp.hasIpv4 |= names.contains("0xcc") || names.contains("ipv4") || names.equals("ip");
    lsp.hasIpv6 |= names.contains("0x8e") || names.contains("ipv6");
  }

  private void attributes(Matcher found) {
    int bits = Integer.parseInt(found.group(1), 16);
    lsp.isOverloaded = (bits & OVERLOAD_BIT) != 0;
    lsp.isAttached = (bits & ATTACHED_BITS) != 0;
  }

  private void reach(Matcher found, ReachForm form) {
    reach =
        new PrintedReach(
            found.group("label"),
            Integer.parseInt(found.group("circuit"), 16),
            Long.parseLong(found.group("metric")),
            form);
    lsp.reaches.add(reach);
    reachIndent = indent;
    isAmongNeighbours = true;
    hasReadNumber = found.end("metric") == found.regionEnd();
  }

  private void network(Matcher found, String kind) {
    reach = null;
    isAmongNeighbours = lsp.reaches.isEmpty();
    Prefix network = Spellings.network(found.group("address"), found.group("mask"));
    String words = kind.toLowerCase(Locale.ROOT);
    if (words.contains("interarea") || words.contains("down") || words.contains("(d")) {
      lsp.hasLeakedRoutes = true;
    } else if (network != null && network.length() > 0 && !words.contains("external")) {
      lsp.networkMetrics.putIfAbsent(network, Long.parseLong(found.group("metric")));
      hasReadNumber = found.group("mask").length() == 1;
    }
  }

  /** Junos and EOS use the same words for a router's address and for a link's. */
  private void address(Matcher found) {
    if (reach != null && reach.address == null && indent > reachIndent) {
      reach.address = found.group(1);
    } else {
      lsp.addresses.add(found.group(1));
    }
    hasReadNumber = true;
  }

  private Consumer<Matcher> ofReach(BiConsumer<PrintedReach, Matcher> meaning) {
    return found -> {
      if (reach != null) {
        meaning.accept(reach, found);
        hasReadNumber = true;
      }
    };
  }

  private static double bps(String number, String unit) {
    return Double.parseDouble(number)
        * switch (Character.toLowerCase(unit.charAt(0))) {
          case '(' -> 8; // FRR's "(Bytes/sec)"
          case 'b' -> 1;
          case 'k' -> 1e3;
          case 'm' -> 1e6;
          case 'g' -> 1e9;
          default -> 0;
        };
  }
}

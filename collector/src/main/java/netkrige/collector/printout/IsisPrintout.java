package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import netkrige.collector.printout.Listing.IgpInstance;
import netkrige.collector.printout.LogLine.LineEnd;
import netkrige.collector.printout.LogLine.OutputStop;
import netkrige.collector.printout.Lsp.ReachForm;
import netkrige.config.text.Spelling;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** Finds the IS-IS databases in a log: their headings, their LSPs and where they end. */
final class IsisPrintout {
  static final String SYSTEM_ID = "\\p{XDigit}{4}\\.\\p{XDigit}{4}\\.\\p{XDigit}{4}";

  private static final String LSP_ID =
      "(?<label>\\S{1,255})\\.(?<circuit>\\p{XDigit}{2})-(?<fragment>\\p{XDigit}{2})";
  private static final String SEQUENCE = "0x(?<sequence>\\p{XDigit}{1,8})";
  private static final String COUNT =
      "(?:Total (?:Level-[12] )?LSP count: )?(\\d{1,9})"
          + " (?:LSPs|Local Level-[12] LSP count: \\d+|\\(L1:? \\d+, L2.*\\))$";

  /** A listing, with its LSPs still as they were printed. */
  static final class LspListing {
    final Listing listing;
    final List<Lsp> lsps = new ArrayList<>();

    /** FRR names LSPs by host name, and neighbours by system ID. */
    boolean isFrr;

    boolean isLastLspEnded;
    private boolean needsCount;
    private boolean hasDetail;
    private boolean hasEndedLsp;

    private LspListing(Listing listing) {
      this.listing = listing;
    }
  }

  private final List<LspListing> listings = new ArrayList<>();
  private final Map<String, String> hostnames = new HashMap<>();
  private final LspBody body = new LspBody();
  private final Spellings anywhere = new Spellings();
  private final Spellings inListing = new Spellings();
  private final Spellings hostnameRows = new Spellings();
  private @Nullable LspListing open;
  private IgpInstance instance = IgpInstance.UNNAMED;
  private String prompt = "";
  private boolean isInHostnames;

  private IsisPrintout() {
    anywhere
        .on(
            found -> start(found.group(1), false),
            "IS-IS level[- ]([12]) (?:link[- ]state database|LSP \\S+$)")
        .on(this::startIosXr, "IS-IS (\\S+) \\(Level-([12])\\) Link State Database")
        .on(found -> enter(found.group(1), null), "(?:Tag|Area) (?!address)(\\S+):$")
        .on(
            found -> enter(found.group(1), found.group(2)),
            "IS-IS (?:Process|Instance): (\\S+) (?:LSP database )?VRF: (\\S+)")
        .on(
            found -> isInHostnames = true,
            "(?:Level )?System ID (?:Dynamic )?Hostname",
            "System ID Level Hostname");
    hostnameRows.on(
        found -> hostnames.put(found.group(1).toLowerCase(Locale.ROOT), found.group(2)),
        "(?:[12,L* ]{1,8} )?(" + SYSTEM_ID + ")(?:\\.00-00)?\\*? (?:L[12] )?(\\S{1,255})");
    inListing
        .on(
            this::tabularLsp,
            LSP_ID
                + " ?\\*? ?(?:\\d{1,5} )?"
                + SEQUENCE
                + " 0x\\p{XDigit}{1,4} (?<life>\\(?\\d{1,5})\\b.{0,30} \\*?(?<attached>\\d)/\\d/(?<overload>\\d)")
        .on(
            found -> lsp(found, 16),
            LSP_ID + " Sequence: " + SEQUENCE + ", Checksum: \\w+, Lifetime: (?<life>\\d{1,5}) s")
        .on(
            this::eosLsp,
            LSP_ID
                + " (?<sequence>\\d{1,10}) \\d{1,5} (?<life>\\d{1,5}) (?:\\d+ )?L[12] (?:(?<id>"
                + SYSTEM_ID
                + ")\\S* )?<(?<flags>.*)>")
        .onDamage(this::damagedLsp, LSP_ID + "(?: |$)")
        .on(found -> frr(), "LSP ID PduLen")
        .on(
            found -> open().listing.instance = IgpInstance.of(found.group(1), found.group(2)),
            "ISIS instance: ([^\\s,]+), Routing Instance: (\\S+)")
        .on(found -> count(Integer.parseInt(found.group(1))), COUNT);
  }

  /** The listings that have more than one line for each LSP. */
  static List<Listing> read(List<LogLine> lines) {
    IsisPrintout reader = new IsisPrintout();
    lines.forEach(reader::read);
    reader.close(OutputStop.DOUBTFUL);
    List<LspListing> detailed = reader.listings.stream().filter(each -> each.hasDetail).toList();
    IsisAnnouncements.fill(detailed, reader.hostnames);
    detailed.forEach(reader::judge);
    return detailed.stream().map(each -> each.listing).toList();
  }

  /** Says how much of a line's start is one of IS-IS's spellings. */
  static ToIntFunction<String> knownChars() {
    IsisPrintout reader = new IsisPrintout();
    return text ->
        Math.max(
            Math.max(reader.anywhere.knownChars(text), reader.hostnameRows.knownChars(text)),
            Math.max(reader.inListing.knownChars(text), reader.body.knownChars(text)));
  }

  /** Whether it is the line that ends a database of FRR or IOS-XR. */
  static boolean isCount(LogLine line) {
    return line.text().matches(COUNT);
  }

  private void read(LogLine line) {
    if (line.stop() != null) {
      close(line.stop());
      prompt = Objects.requireNonNullElse(line.prompt(), prompt);
      instance = IgpInstance.UNNAMED;
      isInHostnames = false;
      return;
    }
    if (anywhere.read(line) || (isInHostnames && hostnameRows.read(line))) {
      return;
    }
    LspListing listing = open;
    if (listing == null
        || inListing.read(line)
        || listing.lsps.isEmpty()
        || line.end() == LineEnd.BROKEN) {
      return;
    }
    Lsp lsp = listing.lsps.get(listing.lsps.size() - 1);
    boolean wasDamaged = lsp.isDamaged;
    listing.hasDetail |= body.read(line);
    listing.listing.endsAmongNeighbours = body.isAmongNeighbours();
    listing.isLastLspEnded = body.isEnded();
    listing.hasEndedLsp |= body.isEnded();
    if (lsp.isDamaged && !wasDamaged) {
      listing.listing.cut(
          "line %d, in the LSP of %s, is incomplete or out of place"
              .formatted(line.number(), Spelling.quote(lsp.label)));
    }
  }

  private void enter(String name, @Nullable String vrf) {
    close(OutputStop.FINISHED);
    instance = IgpInstance.of(name, vrf);
  }

  private void startIosXr(Matcher found) {
    enter(found.group(1), null);
    start(found.group(2), true);
  }

  private void start(String level, boolean needsCount) {
    close(OutputStop.FINISHED);
    RoutingArea area = level.equals("1") ? RoutingArea.LEVEL_1 : RoutingArea.BACKBONE;
    open = new LspListing(new Listing(prompt, instance, area));
    open.needsCount = needsCount;
    listings.add(open);
    isInHostnames = false;
  }

  private void frr() {
    open().isFrr = true;
    open().needsCount = true;
  }

  private void close(OutputStop stop) {
    if (open != null) {
      open.listing.stop = stop;
    }
    open = null;
  }

  private void count(int count) {
    LspListing counted = open();
    counted.needsCount = false;
    counted.isLastLspEnded = true;
    if (count != counted.lsps.size()) {
      counted.listing.cut("it counts %d LSPs, but shows %d".formatted(count, counted.lsps.size()));
    }
    close(OutputStop.FINISHED);
  }

  private void tabularLsp(Matcher found) {
    Lsp lsp = lsp(found, 16);
    lsp.isOverloaded = found.group("overload").equals("1");
    lsp.isAttached = !found.group("attached").equals("0");
  }

  private void eosLsp(Matcher found) {
    Lsp lsp = lsp(found, 10);
    lsp.systemId = found.group("id");
    lsp.isOverloaded = found.group("flags").contains("Overload");
    lsp.isAttached = found.group("flags").contains("Att");
  }

  private Lsp lsp(Matcher found, int radix) {
    Lsp lsp = add(found);
    lsp.sequence = Long.parseLong(found.group("sequence"), radix);
    // FRR puts in brackets how long it will still keep a purged LSP.
    lsp.isPurged = found.group("life").equals("0") || found.group("life").startsWith("(");
    return lsp;
  }

  /** What follows a first line that cannot be read must not go to the LSP before it. */
  private void damagedLsp(Matcher found) {
    add(found).isDamaged = true;
    open()
        .listing
        .cut("the first line of " + Spelling.quote(found.group().strip()) + " is incomplete");
  }

  private Lsp add(Matcher found) {
    Lsp lsp =
        new Lsp(
            found.group("label"),
            Integer.parseInt(found.group("circuit"), 16),
            Integer.parseInt(found.group("fragment"), 16));
    open().lsps.add(lsp);
    open().isLastLspEnded = false;
    open().listing.endsAmongNeighbours = true;
    body.start(lsp);
    return lsp;
  }

  private LspListing open() {
    return Objects.requireNonNull(open);
  }

  private void judge(LspListing each) {
    boolean mayBeBare = each.listing.isFinished() && each.lsps.get(each.lsps.size() - 1).isPurged;
    if (each.needsCount) {
      each.listing.cutAtEnd("the count of LSPs that ends a database is missing");
    } else if (each.hasEndedLsp && !each.isLastLspEnded && !mayBeBare) {
      each.listing.cutAtEnd("its last LSP lacks the line that ends the others");
    }
    boolean isJunos =
        each.lsps.stream()
            .flatMap(lsp -> lsp.reaches.stream())
            .anyMatch(reach -> reach.form == ReachForm.DIGEST);
    if (isJunos && !body.hasSeenJunosHeader()) {
      each.listing.problems.add(
          "Junos shows the overload bit only with 'show isis database extensive', so none is set");
    }
  }
}

package netkrige.collector.printout;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import netkrige.collector.linkstate.Announcement;
import netkrige.collector.linkstate.Announcement.Standing;
import netkrige.collector.printout.Listing.IgpInstance;
import netkrige.collector.printout.LogLine.LineEnd;
import netkrige.collector.printout.LogLine.OutputStop;
import netkrige.network.RoutingArea;
import org.jspecify.annotations.Nullable;

/** Finds the router and network LSAs of OSPFv2 in a log. Cisco and FRR differ only in details. */
final class OspfPrintout {
  private static final int MAX_AGE_SECONDS = 3600;
  private static final String AREA = "(<ip>|\\d{1,10}\\b)";
  private static final String SEQUENCE = "(?:0x)?(?<sequence>\\p{XDigit}{8})";

  private final List<Listing> listings = new ArrayList<>();
  private final Spellings headings = new Spellings();
  private final Spellings fields = new Spellings();
  private @Nullable Listing open;
  private Lsa lsa = new Lsa();
  private IgpInstance instance = IgpInstance.UNNAMED;
  private String prompt = "";
  private @Nullable String vrf;
  private boolean isVersion3;
  private boolean hasDetail;
  private boolean isNumberOpen;

  private OspfPrintout() {
    headings
        .on(
            found -> enter(found.group(1), found.group(2), false),
            "OSPF Router with ID ?\\(<ip>\\) \\(Process ID ([^\\s,)]+)(?:,? VRF ([^\\s)]+))?")
        .on(found -> enter("", vrf, false), "OSPF Router with ID")
        .on(found -> enter("", null, true), "OSPFv3 .*Router with ID|OSPF3 database")
        .on(this::enterVrf, "(?:VRF Name|Instance): (\\S+)$")
        .on(
            found -> start(found.group(1)),
            "(?:Router|Net|Network) Link States \\(Area " + AREA + "[ )]",
            "OSPF (?:link state )?database, Area " + AREA)
        .on(
            found -> close(OutputStop.FINISHED),
            "[-\\w ]{1,40} Link States|OSPF .{1,30} link state database");
    fields
        .on(this::age, "LS age: (?:(?<age>\\d{1,5})\\b|MAXAGE)")
        .on(
            this::junosHeader,
            "(?<type>[a-z]{4,8}) ?\\*? ?(?<id><ip>) (?<advertiser><ip>) "
                + SEQUENCE
                + " (?<age>\\d{1,5}) 0x\\w+ 0x\\w+ (?<length>\\d{1,5})$")
        .on(this::type, "LS Type: (?<type>router|network|summary|as|nssa|opaque)")
        .on(this::id, "Link State ID: (<ip>)")
        .on(found -> lsa.advertiser = found.group(1), "Advertising Router: (<ip>)")
        .on(this::sequence, "LS Seq Number: " + SEQUENCE)
        .on(found -> lsa.lengthBytes = Integer.parseInt(found.group(1)), "Length: (\\d{1,5})$")
        .on(this::linkCount, "Number of Links: (\\d{1,5})$", "bits \\w+, link count (\\d{1,5})$")
        .on(found -> lsa.startLink(Lsa.STUB), "Link connected to: (?:a )?Stub")
        .on(found -> lsa.startLink(Lsa.TRANSIT), "Link connected to: (?:a )?Transit")
        .on(found -> lsa.startLink(Lsa.VIRTUAL), "Link connected to: (?:a )?Virtual")
        .on(found -> lsa.startLink(Lsa.POINT_TO_POINT), "Link connected to: .*point-to-point")
        .on(found -> lsa.linkId = found.group(1), "\\(Link ID\\) [^:]+: (<ip>)$")
        .on(found -> lsa.linkData = found.group(1), "\\(Link Data\\) [^:]+: (<ip>)$")
        .on(this::junosLink, "id (<ip>), data (<ip>), Type \\S+ \\(([1-4])\\)")
        .on(
            this::metric,
            "TOS 0 Metrics?: (\\d{1,5})$",
            "Topology count: \\d+, Default metric: (\\d{1,5})$",
            "TOS count \\d+, TOS 0 metric (\\d{1,5})$")
        .on(this::mask, "(?:Network Mask:|mask) /?(<ip>|\\d\\d?)$")
        .on(this::attach, "Attached Router:? (<ip>)$")
        .onDamage(found -> lsa.isDamaged = true, "Attached Router");
  }

  /** The listings that have more than one line for each LSA. */
  static List<Listing> read(List<LogLine> lines) {
    OspfPrintout reader = new OspfPrintout();
    lines.forEach(reader::read);
    reader.close(OutputStop.DOUBTFUL);
    return reader.listings;
  }

  /** Says how much of a line's start is one of OSPF's spellings. */
  static ToIntFunction<String> knownChars() {
    OspfPrintout reader = new OspfPrintout();
    return text -> Math.max(reader.headings.knownChars(text), reader.fields.knownChars(text));
  }

  private void read(LogLine line) {
    if (line.stop() != null) {
      close(line.stop());
      prompt = Objects.requireNonNullElse(line.prompt(), prompt);
      vrf = null;
      enter("", null, false);
    } else if (!headings.read(line) && open != null) {
      isNumberOpen = line.end() != LineEnd.WHOLE;
      fields.read(line);
    }
  }

  private void enter(String process, @Nullable String inVrf, boolean isOfVersion3) {
    close(OutputStop.FINISHED);
    instance = IgpInstance.of(process, inVrf);
    isVersion3 = isOfVersion3;
  }

  private void enterVrf(Matcher found) {
    vrf = found.group(1);
    enter("", vrf, false);
  }

  private void start(String area) {
    close(OutputStop.FINISHED);
    if (!isVersion3 && Spellings.bits(area) >>> 32 == 0) {
      open = new Listing(prompt, instance, RoutingArea.ospf(Spellings.bits(area)));
    }
  }

  private void close(OutputStop stop) {
    endLsa();
    if (open != null && hasDetail) {
      open.stop = stop;
      listings.add(open);
    }
    open = null;
    hasDetail = false;
  }

  private void endLsa() {
    Lsa ended = lsa;
    lsa = new Lsa();
    if (open == null || ended.type == Lsa.OTHER || !ended.isStarted) {
      return;
    }
    if (ended.type == 0 || ended.id == null) {
      open.cut("an LSA ends before its ID");
      return;
    }
    Announcement entry = ended.announcement(ended.id, open.area);
    String lack = ended.lack();
    if (lack != null) {
      open.cut("the LSA of " + ended.id + " " + lack);
      entry = Listing.emptied(entry, Standing.UNREADABLE);
    } else if (ended.isFlushed) {
      entry = Listing.emptied(entry, Standing.WITHDRAWN);
    }
    // A LAN's address has two LSAs for a while after its designated router changed its ID.
    open.entries.merge(
        entry.origin(), entry, (old, next) -> next.standing() == Standing.WITHDRAWN ? old : next);
  }

  private void age(Matcher found) {
    endLsa();
    lsa.isStarted = true;
    String age = found.group("age");
    lsa.isFlushed = age == null || Integer.parseInt(age) >= MAX_AGE_SECONDS;
  }

  private void junosHeader(Matcher found) {
    age(found);
    type(found);
    sequence(found);
    lsa.id = found.group("id");
    lsa.advertiser = found.group("advertiser");
    lsa.lengthBytes = Integer.parseInt(found.group("length"));
  }

  private void type(Matcher found) {
    if (lsa.type != 0 || !lsa.isStarted) {
      // Its first line was lost, so its age is unknown.
      endLsa();
      lsa.isStarted = true;
      lsa.isDamaged = true;
    }
    lsa.type =
        switch (found.group("type").toLowerCase(Locale.ROOT)) {
          case "router" -> Lsa.ROUTER;
          case "network" -> Lsa.NETWORK;
          default -> Lsa.OTHER;
        };
  }

  private void id(Matcher found) {
    lsa.id = found.group(1);
    hasDetail = true;
  }

  /** Sequence numbers are signed, and start at 0x80000001. */
  private void sequence(Matcher found) {
    lsa.sequence = Long.parseLong(found.group("sequence"), 16) ^ 0x8000_0000L;
  }

  private void linkCount(Matcher found) {
    lsa.isDamaged |= lsa.linkCount >= 0;
    lsa.linkCount = Integer.parseInt(found.group(1));
    hasDetail = true;
  }

  private void junosLink(Matcher found) {
    lsa.startLink(Integer.parseInt(found.group(3)));
    lsa.linkId = found.group(1);
    lsa.linkData = found.group(2);
  }

  private void metric(Matcher found) {
    lsa.isDamaged |= isNumberOpen && lsa.linkType != Lsa.STUB;
    lsa.endLink(Long.parseLong(found.group(1)));
  }

  private void mask(Matcher found) {
    if (lsa.type == Lsa.NETWORK && lsa.id != null) {
      lsa.addNetwork(lsa.id, found.group(1));
    }
  }

  private void attach(Matcher found) {
    lsa.isDamaged |= isNumberOpen;
    if (lsa.type == Lsa.NETWORK) {
      lsa.attach(found.group(1));
      hasDetail = true;
    }
  }
}

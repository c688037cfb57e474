package netkrige.collector.printout;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import netkrige.collector.printout.DrawnNetwork.DrawnNode;
import netkrige.collector.printout.DrawnNetwork.DrawnPort;

/** How each vendor lays a database out, with {name} for what varies. */
@SuppressWarnings("StringConcatToTextBlock")
enum Dialect {
  ISIS_IOS(
      "Tag core:\nIS-IS Level-2 Link State Database:\nLSPID  LSP Seq Num  LSP Checksum  LSP Holdtime  ATT/P/OL\n",
      "{short}-00   0x0000001F   0x2A65    519/1199   0/0/{ol}\n  Area Address: 49.0001\n{host}",
      "  Metric: {metric}   IS-Extended {farShort}\n  Metric: 7   IS (MT-IPv6) {farShort}\n",
      "  Metric: {metric}   IP {network}/24\n",
      "",
      ""),
  ISIS_IOS_XR(
      "IS-IS core (Level-2) Link State Database\nLSPID  LSP Seq Num  LSP Checksum  LSP Holdtime/Rcvd  ATT/P/OL\n",
      "{short}-00  * 0x0000001f   0x2a65    519  /*    0/0/{ol}\n{host}",
      "  Metric: 63   IS {far}\n  Metric: {metric}   IS-Extended {far}\n"
          + "  Metric: 7   MT (IPv6 Unicast) IS-Extended {far}\n",
      "  Metric: {metric}   IP-Extended {network}/24\n",
      "",
      "\n Total Level-2 LSP count: {count}     Local Level-2 LSP count: 1\n"),
  ISIS_NX_OS(
      "IS-IS Process: core LSP database VRF: default\nIS-IS Level-2 Link State Database\n",
      "  {own}-00  0x0000001F   0x2A65    519   0/0/{ol}/3\n{host}",
      "    Extended IS   :  {far}   Metric : {metric}\n    MtExtend IS   :  {far}   Metric : 7\n",
      "    Extended IP   :   {network}/24  Metric : {metric}    (U)\n",
      "    Digest Offset :  0\n",
      ""),
  ISIS_JUNOS(
      "IS-IS level 1 link-state database:\n\nIS-IS level 2 link-state database:\n",
      "\n{own}-00 Sequence: 0x1f, Checksum: 0x2a65, Lifetime: 519 secs\n\n  Header: LSP ID: {own}-00, Length: 99 bytes\n"
          + "    Checksum: 0x2a65, Sequence: 0x1f, Attributes: 0x{bits} <L1 L2>\n\n  TLVs:\n{host}",
      "    IS neighbor: {far}, Internal, Metric: default 63\n"
          + "    IS extended neighbor: {far}, Metric: default {metric}\n",
      "    IP extended prefix: {network}/24 metric {metric} up\n",
      "  No queued transmissions\n",
      ""),
  ISIS_EOS(
      "IS-IS Instance: core VRF: default\n  IS-IS Level 2 Link State Database\n",
      "    {own}-00   31  10853  519  146 L2  {id}-00  <{flags}>\n{host}",
      "      IS Neighbor          : {far}   Metric: {metric}\n",
      "      Reachability         : {network}/24 Metric: {metric} Type: 1 Up\n",
      "",
      ""),
  ISIS_FRR(
      "Area core:\nIS-IS Level-2 link-state database:\nLSP ID  PduLen  SeqNumber   Chksum  Holdtime  ATT/P/OL\n",
      "{short}-00   114   0x0000001f  0x2a65     519    0/0/{ol}\n{host}",
      "  Extended Reachability: {farId} (Metric: {metric})\n",
      "  Extended IP Reachability: {network}/24 (Metric: {metric})\n",
      "\n",
      "    {count} LSPs\n"),
  OSPF_IOS(
      "    OSPF Router with ID (10.255.0.1) (Process ID 1)\n\n\t\t{kind} Link States (Area 7)\n",
      "\n  LS age: 519\n  LS Type: {type} Links\n  Link State ID: {ospf}\n  LS Seq Number: 8000001F\n  Length: {length}\n",
      "\n    Link connected to: {link}\n     (Link ID) Neighbor: {farOspf}\n"
          + "     (Link Data) Router Interface address: {address}\n       TOS 0 Metrics: {metric}\n",
      "  Number of Links: {ports}\n",
      "\tAttached Router: {farOspf}\n",
      ""),
  OSPF_NX_OS(
      "OSPF Router with ID (10.255.0.1) (Process ID core VRF default)\n\t{type} Link States (Area 0.0.0.7)\n",
      "\nLS age: 519\nLS Type: {type} Links\nLink State ID: {ospf}\nLS Seq Number: 0x8000001f\nLength: {length}\n",
      "\n Link connected to: {link}\n  (Link ID) Neighbor: {farOspf}\n"
          + "  (Link Data) Router Interface address: {address}\n     TOS   0 Metric: {metric}\n",
      "Number of links: {ports}\n",
      "     Attached Router: {farOspf}\n",
      ""),
  OSPF_JUNOS(
      "    OSPF database, Area 0.0.0.7\n Type  ID  Adv Rtr  Seq  Age  Opt  Cksum  Len\n",
      "{type}  *{ospf}   10.255.0.1   0x8000001f   519  0x22 0x2a65  {length}\n",
      "  id {farOspf}, data {address}, Type {junosLink}\n    Topology count: 0, Default metric: {metric}\n",
      "  bits 0x0, link count {ports}\n",
      "  attached router {farOspf}\n",
      "");

  private static final Pattern FIELD = Pattern.compile("\\{(\\w+)}");

  private final String heading;
  private final String entry;
  private final String reach;

  /** In IS-IS a network; in OSPF the count of links. */
  private final String detail;

  /** In IS-IS the end of an entry; in OSPF a router on a LAN. */
  private final String rest;

  private final String ending;

  Dialect(String heading, String entry, String reach, String detail, String rest, String ending) {
    this.heading = heading;
    this.entry = entry;
    this.reach = reach;
    this.detail = detail;
    this.rest = rest;
    this.ending = ending;
  }

  boolean isIsis() {
    return name().startsWith("ISIS");
  }

  String print(DrawnNetwork network) {
    List<DrawnNode> nodes = network.nodes;
    StringBuilder text = new StringBuilder();
    if (isIsis()) {
      text.append(heading);
      for (DrawnNode node : nodes) {
        text.append(fill(entry, node));
        node.ports.forEach(port -> text.append(fill(reach, port)));
        node.ports.stream()
            .filter(port -> node.circuit == 0)
            .forEach(port -> text.append(fill(detail, port)));
        text.append(rest);
      }
      return text + ending.replace("{count}", "" + nodes.size());
    }
    for (boolean isLan : List.of(false, true)) {
      if (!isLan || this != OSPF_JUNOS) {
        text.append(fill(heading, Map.of("kind", isLan ? "Net" : "Router", "type", type(isLan))));
      }
      for (DrawnNode node : nodes.stream().filter(each -> (each.circuit > 0) == isLan).toList()) {
        text.append(fill(entry + (isLan ? "" : detail), node));
        node.ports.forEach(port -> text.append(fill(isLan ? rest : reach, port)));
      }
    }
    return text.toString();
  }

  private static String type(boolean isLan) {
    return isLan ? "Network" : "Router";
  }

  private static String label(String name, int maxLength, DrawnNode node) {
    return "%s.%02x".formatted(name.substring(0, Math.min(maxLength, name.length())), node.circuit);
  }

  private static String fill(String layout, DrawnNode node) {
    return fill(
        layout,
        Map.ofEntries(
            Map.entry("own", label(node.name, 255, node)),
            Map.entry("short", label(node.name, 14, node)),
            Map.entry("id", label(node.systemId, 14, node)),
            Map.entry("host", node.circuit == 0 ? "    Hostname: " + node.name + "\n" : ""),
            Map.entry("ol", node.isOverloaded ? 1 : 0),
            Map.entry("bits", node.isOverloaded ? 7 : 3),
            Map.entry("flags", node.isOverloaded ? "DBOverload" : ""),
            Map.entry("type", type(node.circuit > 0)),
            Map.entry("ospf", node.ospfId),
            Map.entry("length", 24 + node.ports.size() * (node.circuit > 0 ? 4 : 12)),
            Map.entry("ports", node.ports.size())));
  }

  private static String fill(String layout, DrawnPort port) {
    DrawnNode far = port.far();
    return fill(
        layout,
        Map.of(
            "far", label(far.name, 255, far),
            "farShort", label(far.name, 14, far),
            "farId", label(far.systemId, 14, far),
            "farOspf", far.ospfId,
            "link", far.circuit > 0 ? "a Transit Network" : "another Router (point-to-point)",
            "junosLink", far.circuit > 0 ? "Transit (2)" : "PointToPoint (1)",
            "metric", port.metric(),
            "address", port.address(),
            "network", port.network()));
  }

  private static String fill(String layout, Map<String, Object> values) {
    return FIELD
        .matcher(layout)
        .replaceAll(field -> Matcher.quoteReplacement(String.valueOf(values.get(field.group(1)))));
  }
}

package netkrige.collector.printout;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import netkrige.config.text.Spelling;

/** Says what a file is that has no database in it, and what to run instead. */
final class WrongPrintouts {
  private static final String ISIS =
      "'show isis database detail' (Junos: 'show isis database extensive')";
  private static final String OSPF =
      "'show ip ospf database router' and 'show ip ospf database network' (IOS-XR: without 'ip';"
          + " NX-OS: with 'detail'; Junos: 'show ospf database extensive')";
  private static final String EITHER = "save the output of " + ISIS + ", or of " + OSPF;

  private static final Pattern ERROR =
      Pattern.compile(
          "(?i)% ?(invalid|unknown|incomplete|ambiguous|permission|authorization|this command)"
              + "|(syntax error|unknown command|error:|permission denied|ssh:|exiting:)"
              + "|.{0,40}(is not running|not enabled|instance not found|command not found)");
  private static final List<Map.Entry<Pattern, String>> KINDS =
      List.of(
          kind(
              "[{\\[] ?($|[\"{])|<(\\?xml|rpc-reply|nf:|isis-|ospf-)",
              "it is JSON or XML, but only the plain text is read; " + EITHER),
          kind(
              "OSPFv3 |OSPF3 database|Area Scoped Link State Database",
              "it is OSPFv3's database, but only OSPFv2 and IS-IS are read; " + EITHER),
          kind(
              "LSP ?ID .*(Seq|Lifetime)",
              "it lists IS-IS's LSPs without their contents; save the output of " + ISIS),
          kind(
              "Link ID ADV Router|Type ID Adv Rtr",
              "it lists OSPF's LSAs without their contents; save the output of " + OSPF),
          kind(
              "LS Type: (router|network)|Metric: \\d+ IS|Extended (IS|Reachability)|IS neighbor",
              "it lacks the heading that names the area or level; save the output from its start"),
          kind(
              "LS Type:|OSPF Router with ID",
              "it has no router or network LSAs; save the output of " + OSPF));

  private WrongPrintouts() {}

  private static Map.Entry<Pattern, String> kind(String start, String cause) {
    return Map.entry(Pattern.compile(start, Pattern.CASE_INSENSITIVE), cause);
  }

  static String cause(List<LogLine> lines) {
    for (Map.Entry<Pattern, String> kind : KINDS) {
      if (lines.stream().anyMatch(line -> kind.getKey().matcher(line.text()).lookingAt())) {
        return kind.getValue();
      }
    }
    return lines.stream()
            .filter(line -> ERROR.matcher(line.text()).lookingAt())
            .map(line -> "it has the error " + Spelling.quote(line.text()) + " and no database")
            .findFirst()
            .orElse("it is of an unknown kind, and no IS-IS or OSPF database")
        + "; "
        + EITHER;
  }
}

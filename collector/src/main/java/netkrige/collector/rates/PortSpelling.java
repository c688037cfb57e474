package netkrige.collector.rates;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The long and short spellings that routers take for one port: Gi0/1 and GigabitEthernet 0/1. */
final class PortSpelling {
  /** A type, such as Port-channel or 100GE, and then its number. */
  private static final Pattern TYPE_AND_NUMBER =
      Pattern.compile("(\\d*+[a-z][a-z -]*+)(\\d[\\d/:.]*+)");

  /**
   * The names of each type. Any of them may be cut to two letters or more, as on a command line. A
   * closed list, so that Eth1 is never taken for Eth-Trunk1.
   */
  private static final List<List<String>> TYPES =
      List.of(
          List.of("ethernet"),
          List.of("fastethernet", "fe"),
          List.of("gigabitethernet", "gige", "ge"),
          List.of("twogigabitethernet"),
          List.of("fivegigabitethernet"),
          List.of("tengigabitethernet", "tengige", "xgigabitethernet", "xge", "10ge"),
          List.of("twentyfivegigabitethernet", "twentyfivegige", "tf", "wge", "25ge"),
          List.of("fortygigabitethernet", "fortygige", "fge", "40ge"),
          List.of("fiftygigabitethernet", "fiftygige", "50ge"),
          List.of("hundredgigabitethernet", "hundredgige", "hge", "100ge"),
          List.of("fourhundredgigabitethernet", "fourhundredgige", "fh", "400ge"),
          List.of("portchannel"),
          List.of("bundleether", "be"),
          List.of("bridgeaggregation", "bagg"),
          List.of("routeaggregation", "ragg"),
          List.of("serial"),
          List.of("tunnel"),
          List.of("loopback"),
          List.of("management", "mgmt"),
          List.of("vlaninterface", "vlanif"));

  private PortSpelling() {}

  static boolean areAlike(String one, String other) {
    Matcher first = TYPE_AND_NUMBER.matcher(one.toLowerCase(Locale.ROOT));
    Matcher second = TYPE_AND_NUMBER.matcher(other.toLowerCase(Locale.ROOT));
    if (!first.matches() || !second.matches() || !first.group(2).equals(second.group(2))) {
      return false;
    }
    String firstType = first.group(1).replaceAll("[ -]", "");
    String secondType = second.group(1).replaceAll("[ -]", "");
    return firstType.equals(secondType)
        || TYPES.stream().anyMatch(names -> isOf(firstType, names) && isOf(secondType, names));
  }

  private static boolean isOf(String type, List<String> names) {
    return type.length() >= 2 && names.stream().anyMatch(name -> name.startsWith(type));
  }
}

package netkrige.datasource.query;

import java.util.Comparator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import netkrige.datasource.source.PortState;
import netkrige.network.PortStatus;
import org.jspecify.annotations.Nullable;

/** The orders of the table of ports. A port that lacks the property comes last, either way. */
final class PortOrder {
  private PortOrder() {}

  /** By a property's name, after a minus sign for falling. */
  static Comparator<PortStatus> named(String sort) {
    int sign = sort.startsWith("-") ? -1 : 1;
    return switch (sort.substring(sign < 0 ? 1 : 0)) {
      case "router" -> byName(PortStatus::router, sign);
      case "interface" -> byName(PortStatus::name, sign);
      case "description" -> byName(PortStatus::description, sign);
      case "link" -> byName(PortStatus::link, sign);
      case "speed_bps" -> byNumber(PortStatus::speedBps, sign);
      case "in_bps" -> byNumber(PortStatus::inBps, sign);
      case "out_bps" -> byNumber(PortStatus::outBps, sign);
      case "utilization" -> byNumber(PortStatus::utilization, sign);
      case "errors_ps" -> byNumber(PortStatus::errorsPs, sign);
      case "discards_ps" -> byNumber(PortStatus::discardsPs, sign);
      case "up" -> byValue(PortStatus::isUp, Comparator.naturalOrder(), sign);
      case "time" -> byValue(PortStatus::time, Comparator.naturalOrder(), sign);
      case "state" ->
          byValue(PortState::of, Comparator.<PortState>naturalOrder(), sign)
              .thenComparing(byNumber(PortStatus::utilization, -1));
      default ->
          throw new RequestException(
              "cannot sort by "
                  + RequestException.quote(sort)
                  + "; give a property's name, such as state, or -in_bps for falling");
    };
  }

  /** NaN is the greatest double, whatever its sign. */
  private static Comparator<PortStatus> byNumber(ToDoubleFunction<PortStatus> number, int sign) {
    return Comparator.comparingDouble(port -> sign * number.applyAsDouble(port));
  }

  private static Comparator<PortStatus> byName(
      Function<PortStatus, @Nullable String> name, int sign) {
    return byValue(name, PortOrder::compareNaturally, sign);
  }

  private static <T> Comparator<PortStatus> byValue(
      Function<PortStatus, @Nullable T> value, Comparator<T> rising, int sign) {
    return Comparator.comparing(value, Comparator.nullsLast(sign < 0 ? rising.reversed() : rising));
  }

  /** Ignores case, and takes a run of digits of any length as a number: eth2, then eth10. */
  private static int compareNaturally(String one, String other) {
    int i = 0;
    int j = 0;
    while (i < one.length() && j < other.length()) {
      int order;
      if (isDigit(one, i) && isDigit(other, j)) {
        i = afterZeros(one, i);
        j = afterZeros(other, j);
        for (order = 0; isDigit(one, i) && isDigit(other, j); i++, j++) {
          order = order != 0 ? order : one.charAt(i) - other.charAt(j);
        }
        order = isDigit(one, i) ? 1 : isDigit(other, j) ? -1 : order;
      } else {
        order = Character.toLowerCase(one.charAt(i++)) - Character.toLowerCase(other.charAt(j++));
      }
      if (order != 0) {
        return order;
      }
    }
    return (one.length() - i) - (other.length() - j);
  }

  private static int afterZeros(String text, int start) {
    int at = start;
    while (text.startsWith("0", at)) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(String text, int at) {
    return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}

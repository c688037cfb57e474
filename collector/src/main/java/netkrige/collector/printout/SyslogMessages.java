package netkrige.collector.printout;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the messages that a router writes to a terminal in the middle of other output. */
final class SyslogMessages {
  /** Cisco's and Arista's, with the sequence number, node and time that may precede them. */
  private static final Pattern WITH_MNEMONIC =
      Pattern.compile(
          "(\\d{6}: )?(((RP|LC)/[\\w/]{1,20}:|20\\d\\d |[*.])?"
              + "[A-Z][a-z]{2} {1,2}\\d\\d? (\\d{4} )?\\d\\d:\\d\\d:\\d\\d.{0,80}?)?"
              + "%[A-Z][\\w-]{1,40}-[0-7]-\\w{1,60} ?:");

  /** Those of Junos and FRR, whose time has been taken off. */
  private static final Pattern OF_DAEMON =
      Pattern.compile(
          "Message from syslogd|\\*\\*\\* \\S+ \\*\\*\\*| ?\\S+ +[\\w/-]+\\[\\d+\\]: "
              + "|(\\S+ ){1,2}\\[\\w{5}-\\w{5}\\]");

  private SyslogMessages() {}

  /** Where a message starts in the line, or -1. It runs to the line's end. */
  static int start(String line) {
    if (OF_DAEMON.matcher(line).lookingAt()) {
      return 0;
    }
    Matcher message = WITH_MNEMONIC.matcher(line);
    if (line.indexOf('%') < 0 || !message.find()) {
      return -1;
    }
    // An uptime, a time zone or a host name may stand first.
    return line.substring(0, message.start()).matches("\\S+: ") ? 0 : message.start();
  }
}

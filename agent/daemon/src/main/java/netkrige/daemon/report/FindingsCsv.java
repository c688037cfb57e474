package netkrige.daemon.report;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import netkrige.network.Finding;

/** Replay's findings, one in a row. */
public final class FindingsCsv {
  private FindingsCsv() {}

  public static void write(Writer out, List<Finding> findings) throws IOException {
    out.write("since,type,subject,message\n");
    for (Finding each : findings) {
      out.write(
          String.join(
              ",",
              each.since().toString(),
              each.type().label(),
              text(each.subject()),
              text(each.message())));
      out.write('\n');
    }
  }

  /** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
  private static String text(String cell) {
    return CsvText.quote(cell.replaceFirst("^(?=[=+@-])", "'"));
  }
}

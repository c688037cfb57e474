package netkrige.config.csv;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import netkrige.config.InputException;

/** Splits CSV into cells. */
final class CsvRows implements RowSource {
  static final int MAX_LINE_CHARS = 1 << 20;

  private final Path path;
  private final CsvParser parser;
  private final int headerLine;
  private int line;

  CsvRows(Path path, Reader fromHeader, char separator, int headerLine) throws IOException {
    this.path = path;
    this.headerLine = headerLine;
    parser =
        CsvFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder().maxStringLength(MAX_LINE_CHARS).build())
            .enable(CsvParser.Feature.TRIM_SPACES)
            .build()
            .createParser(fromHeader);
    parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
  }

  static String trim(String cell) {
    return cell.replace('\u00a0', ' ').strip();
  }

  @Override
  public boolean read(List<String> cells) throws IOException {
    try {
      if (parser.nextToken() == null) {
        return false;
      }
      while (parser.nextToken() == JsonToken.VALUE_STRING) {
        if (cells.isEmpty()) {
          line = headerLine - 1 + parser.currentTokenLocation().getLineNr();
        }
        if (cells.size() == MAX_LINE_CHARS) {
          throw InputException.at(path, line, "the row has more than " + MAX_LINE_CHARS + " cells");
        }
        cells.add(trim(parser.getText()));
      }
      return true;
    } catch (JsonProcessingException e) {
      throw InputException.at(
          path, line, "broken CSV at or after this line: " + e.getOriginalMessage());
    }
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}

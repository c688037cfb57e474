package netkrige.config.csv;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** The rows of a file, from its header on. */
public interface RowSource extends Closeable {
  /** Adds the cells of the next row; false at the end. */
  boolean read(List<String> cells) throws IOException;

  /** Where the row that was read last begins. */
  int line();
}

package netkrige.storage.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static netkrige.storage.store.Slots.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Random;
import netkrige.storage.slot.Layout;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One flipped bit in the header or schema is harmless, or has the file set aside. */
class StoreHeadDamageTest {
  private static final int HEADER_BYTES = 100;
  private static final Layout LAYOUT = Slots.layout(2);

  @TempDir Path folder;
  private byte[] whole;

  @BeforeEach
  void makeStore() throws IOException {
    try (Store store = new Store(Slots.config(folder))) {
      Slots.fill(store, LAYOUT, 1, 40);
    }
    whole = Files.readAllBytes(folder.resolve("slots.db"));
  }

  private void assertGoesOnAfterFlipping(int bit) throws IOException {
    byte[] damaged = whole.clone();
    damaged[bit / 8] ^= (byte) (1 << bit % 8);
    Files.write(folder.resolve("slots.db"), damaged);
    try (Store store = new Store(Slots.config(folder));
        StoreReader reader = store.newReader()) {
      Slots.fill(store, LAYOUT, 41, 70);
      String where = "bit " + bit % 8 + " of byte " + bit / 8;
      assertThat(store.status().problem()).as(where).isNull();
      boolean isSetAside = Files.deleteIfExists(folder.resolve("slots.db.damaged"));
      assertThat(reader.slots("m", 0, START + 700)).as(where).hasSize(isSetAside ? 30 : 70);
    }
  }

  @Test
  void everyBitOfTheHeader() throws IOException {
    for (int bit = 0; bit < 8 * HEADER_BYTES; bit++) {
      assertGoesOnAfterFlipping(bit);
    }
  }

  @Test
  void bitsOfTheSchema() throws IOException {
    int first = new String(whole, ISO_8859_1).indexOf("table");
    for (int bit : new Random(1).ints(100, 8 * first, 8 * Database.PAGE_BYTES).toArray()) {
      assertGoesOnAfterFlipping(bit);
    }
  }

  @Test
  void anOperatorsOwnIndexAndVacuumAreNoDamage() throws Exception {
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("slots.db"));
        Statement statement = connection.createStatement()) {
      statement.executeUpdate("CREATE INDEX mine ON slot (bytes); ANALYZE; VACUUM");
    }
    try (Store store = new Store(Slots.config(folder))) {
      assertThat(store.status().damagedFiles()).isZero();
    }
  }
}

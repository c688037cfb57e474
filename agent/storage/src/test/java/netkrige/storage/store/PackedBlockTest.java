package netkrige.storage.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PackedBlockTest {
  @Property(tries = 300, seed = "6")
  void givesBackEveryValue(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 64) int count,
      @ForAll @IntRange(min = 1, max = 9) int columns) {
    Random random = new Random(seed);
    float[] special = {Float.NaN, 0, 1, 254, 255, -1, 0.5f, Float.POSITIVE_INFINITY};
    int[] variety = random.ints(columns, 1, special.length + 2).toArray();
    float[] values = new float[(count + 3) * columns];
    for (int i = 0; i < values.length; i++) {
      int choice = random.nextInt(variety[i % columns]);
      values[i] =
          choice < special.length ? special[choice] : Float.intBitsToFloat(random.nextInt());
    }
    byte[] data = PackedBlock.pack(values, columns, 2, count);
    PackedBlock block = PackedBlock.open(data);
    for (int i = 0; i < count * columns; i++) {
      assertThat(Float.floatToIntBits(block.get(i / columns, i % columns)))
          .isEqualTo(Float.floatToIntBits(values[2 * columns + i]));
    }
    data[random.nextInt(data.length)] ^= (byte) (1 << random.nextInt(8));
    assertThat(PackedBlock.open(data)).isNull();
  }
}

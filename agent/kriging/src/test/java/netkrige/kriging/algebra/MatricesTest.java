package netkrige.kriging.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;

class MatricesTest {
  /** Half of the cells are zero, since products skip runs of zeros. */
  private static DMatrixRMaj random(int rows, int columns, Random random) {
    return DMatrixRMaj.wrap(
        rows,
        columns,
        Matrices.vector(rows * columns, i -> random.nextBoolean() ? 0 : random.nextGaussian()));
  }

  private static DMatrixRMaj covariance(int size, int rank, Random random) {
    DMatrixRMaj root = random(size, rank, random);
    return CommonOps_DDRM.multTransB(root, root, null);
  }

  private static void assertClose(DMatrixRMaj actual, DMatrixRMaj expected, double tolerance) {
    assertThat(MatrixFeatures_DDRM.isIdentical(actual, expected, tolerance)).isTrue();
  }

  @Property(seed = "1", tries = 300)
  void multipliesAsEjmlDoes(
      @ForAll @IntRange(max = 50) int rows,
      @ForAll @IntRange(max = 50) int columns,
      @ForAll @IntRange(max = 50) int terms,
      @ForAll long seed) {
    Random random = new Random(seed);
    DMatrixRMaj a = random(rows, terms, random);
    DMatrixRMaj b = random(columns, terms, random);
    assertClose(Matrices.timesTransposed(a, b), CommonOps_DDRM.multTransB(a, b, null), 1e-12);
  }

  @Property(seed = "2", tries = 300)
  void addsASymmetricProductAsEjmlDoes(
      @ForAll @IntRange(max = 50) int size,
      @ForAll @IntRange(min = 1, max = 50) int terms,
      @ForAll boolean isSquare,
      @ForAll long seed) {
    Random random = new Random(seed);
    DMatrixRMaj a = random(size, terms, random);
    DMatrixRMaj b = isSquare ? a : CommonOps_DDRM.mult(a, covariance(terms, 3, random), null);
    DMatrixRMaj sum = covariance(size, 2, random);
    DMatrixRMaj expected = sum.copy();
    CommonOps_DDRM.multAddTransB(a, b, expected);
    assertClose(Matrices.addSymmetric(sum, a, b), expected, 1e-10);
  }

  @Property(seed = "3", tries = 300)
  void invertsAsEjmlDoes(@ForAll @IntRange(min = 1, max = 70) int size, @ForAll long seed) {
    DMatrixRMaj covariance = covariance(size, size, new Random(seed));
    CommonOps_DDRM.addEquals(covariance, CommonOps_DDRM.identity(size));
    DMatrixRMaj expected = covariance.createLike();
    CommonOps_DDRM.invert(covariance, expected);
    assertClose(Matrices.inverse(covariance), expected, 1e-10);
  }

  @Property(seed = "5", tries = 200)
  void multipliesAVectorAsEjmlDoes(
      @ForAll @IntRange(min = 1, max = 50) int size, @ForAll long seed) {
    Random random = new Random(seed);
    DMatrixRMaj matrix = random(1 + random.nextInt(50), size, random);
    DMatrixRMaj vector = random(size, 1, random);
    DMatrixRMaj expected = CommonOps_DDRM.mult(matrix, vector, null);
    assertClose(new DMatrixRMaj(Matrices.times(matrix, vector.data)), expected, 1e-12);

    // Rows of any size, also beyond the range of a float.
    double[] scales = Matrices.vector(matrix.numRows, i -> Math.pow(10, random.nextInt(-60, 60)));
    CommonOps_DDRM.multRows(scales, matrix);
    FloatMatrix floats = new FloatMatrix(matrix);
    DMatrixRMaj product = new DMatrixRMaj(floats.times(vector.data));
    CommonOps_DDRM.divideRows(scales, product);
    assertClose(product, expected, 1e-5);
    assertThat(floats.get(0, size - 1))
        .isCloseTo(matrix.get(0, size - 1), within(1e-6 * scales[0]));
  }

  @Property(seed = "4", tries = 50)
  void givesASingularCovarianceAFiniteInverse(@ForAll long seed) {
    DMatrixRMaj root = DMatrixRMaj.wrap(40, 5, new Random(seed).doubles(200, -1, 1).toArray());
    DMatrixRMaj covariance = CommonOps_DDRM.multTransB(root, root, null);
    DMatrixRMaj inverse = Matrices.inverse(covariance);
    for (int i = 0; i < 40; i++) {
      assertThat(inverse.get(i, i)).isFinite().isGreaterThan(1e6);
    }
  }

  @Test
  void invertsNothingAndRefusesWhatIsNoCovariance() {
    assertThat(Matrices.inverse(new DMatrixRMaj(0, 0)).data).isEmpty();
    assertThatThrownBy(() -> Matrices.inverse(new DMatrixRMaj(new double[][] {{1, 2}, {2, 1}})))
        .isInstanceOf(ArithmeticException.class);
  }
}

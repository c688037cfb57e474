package netkrige.kriging.synthetic;

import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import netkrige.kriging.algebra.Matrices;
import org.ejml.data.DMatrixRMaj;
import org.jtransforms.fft.DoubleFFT_1D;

/** Fractional Gaussian noise of unit variance: the increments of fractional Brownian motion. */
public record FractionalNoise(double hurst) {
  /** The correlation of two values {@code lag} slots apart. */
  public double correlation(double lag) {
    double power = 2 * hurst;
    return 0.5
        * (Math.pow(lag + 1, power)
            + Math.pow(Math.abs(lag - 1), power)
            - 2 * Math.pow(lag, power));
  }

  /**
   * The weights of the last {@code memory} values, newest first, in the best linear prediction of
   * the value {@code horizon} slots after the newest.
   */
  public double[] predictor(int memory, long horizon) {
    DMatrixRMaj toeplitz = new DMatrixRMaj(memory, memory);
    double[] byLag = Matrices.vector(memory, this::correlation);
    Arrays.setAll(toeplitz.data, cell -> byLag[Math.abs(cell / memory - cell % memory)]);
    return Matrices.times(
        Matrices.inverse(toeplitz),
        Matrices.vector(memory, lag -> correlation((double) horizon + lag)));
  }

  /** The error variance of such a prediction. */
  public double errorVariance(double[] predictor, long horizon) {
    return 1
        - Matrices.dot(
            predictor,
            Matrices.vector(predictor.length, lag -> correlation((double) horizon + lag)));
  }

  /** Draws exact paths of one length, by the circulant embedding of Davies and Harte. */
  public Function<RandomGenerator, double[]> sampler(int length) {
    int size = Math.max(2, Integer.highestOneBit(Math.max(1, length - 1)) * 4);
    DoubleFFT_1D fft = new DoubleFFT_1D(size);
    double[] spectrum = new double[2 * size];
    for (int i = 0; i < size; i++) {
      spectrum[2 * i] = correlation(Math.min(i, size - i));
    }
    fft.complexForward(spectrum);
    double[] amplitude = new double[size];
    Arrays.setAll(amplitude, i -> Math.sqrt(Math.max(0, spectrum[2 * i]) / size));
    return random -> {
      double[] wave = new double[2 * size];
      Arrays.setAll(wave, i -> amplitude[i / 2] * random.nextGaussian());
      fft.complexForward(wave);
      double[] path = new double[length];
      Arrays.setAll(path, i -> wave[2 * i]);
      return path;
    };
  }
}

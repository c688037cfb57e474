/** The Hurst exponent and the tail index of a series. */
package netkrige.kriging.analysis;

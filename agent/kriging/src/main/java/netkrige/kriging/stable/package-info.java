/** Stable distributions, for traffic with rare, huge bursts. */
package netkrige.kriging.stable;

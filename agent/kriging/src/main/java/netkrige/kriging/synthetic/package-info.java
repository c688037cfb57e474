/** Simulated traffic. */
package netkrige.kriging.synthetic;

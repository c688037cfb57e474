/** Where to measure next, and the loads after a failure. */
package netkrige.kriging.planning;

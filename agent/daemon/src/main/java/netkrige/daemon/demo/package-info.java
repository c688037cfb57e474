/** The simulated network behind the demo. */
package netkrige.daemon.demo;

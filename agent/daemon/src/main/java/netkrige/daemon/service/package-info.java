/** The slot loop, and the daemon as a system service. */
package netkrige.daemon.service;

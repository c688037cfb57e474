/** How every client of an HTTP server is set up: trust, credentials and time-outs. */
package netkrige.storage.http;

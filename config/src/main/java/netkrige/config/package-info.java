/** The checked configuration, as immutable records. */
package netkrige.config;

/** Checks of the config against the readings, and what the model must doubt while one fails. */
package netkrige.kriging.findings;

/** The default model: when to fit, and the kriging of virtual links. */
package netkrige.kriging.model;

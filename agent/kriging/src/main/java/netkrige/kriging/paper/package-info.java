/** The predictors of Stoev, Michailidis and Vaughan, as published. */
package netkrige.kriging.paper;

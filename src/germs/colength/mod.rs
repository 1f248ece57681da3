//! The length of the local ring modulo any number of polynomials.

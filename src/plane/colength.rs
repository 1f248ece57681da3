//! The length of the polynomial ring modulo any number of polynomials.

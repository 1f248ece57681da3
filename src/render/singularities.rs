//! One real curve, with its singular points named.

//! Curves that depend on parameters: the generic value, and where it jumps.

//! Figures of real curves with marked points (`docs/pictures.md`).

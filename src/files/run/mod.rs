//! Running a script in the real Singular or Sage, and recording its calls.

//! Loading libraries, and calling their procedures.

use super::library::STANDARD;
use super::session::Session;
use super::value::{Data, Fault, Outcome};

impl Session {
    /// `LIB`. A library replaces the file's own procedures of the same names.
    pub(super) fn load(&mut self, library: &str) {
        self.charge(|| 2000);
        self.guesses += 1;
        self.libraries.may_define = true;
        let reason = self.because(format!("the library `{library:.60}` may replace this procedure"));
        let standard = STANDARD.get_key_value(library).or_else(|| STANDARD.get_key_value(&*format!("{library}.lib")));
        let defined = standard.map(|(library, _)| self.libraries.load(library));
        for (name, variable) in self.names.procedures() {
            match defined.as_ref().map(|defined| defined.iter().find(|found| found.0 == name)) {
                Some(None) => {}
                Some(Some((_, true))) if self.doubt.is_none() => self.names.remove(&name, &variable),
                _ => self.names.forget(&name, &reason),
            }
        }
        if defined.is_none() {
            self.libraries.load_foreign(format!("the library `{library:.60}` of line {}", self.line));
        }
    }

    /// Checks that a call of `name` runs the standard procedure, and in full.
    pub(super) fn call_library(&mut self, name: &str) -> Outcome<()> {
        if self.is_reported_undefined(name) {
            return Err(Fault::Fails(format!("`{name}` is not defined; its library is not loaded")));
        }
        if let Some(what) = self.libraries.replacer(name) {
            self.warn(
                false,
                format!("{what} is not read, and may replace `{name}`; the value given is the standard one"),
            );
        }
        self.unbounded()
    }

    /// Whether a standard procedure that is given these values may run code of the file's own.
    pub(super) fn passes_code(data: &Data) -> bool {
        matches!(data, Data::Proc(_)) || data.as_str().is_some_and(|text| text.contains(['=', ';']))
    }
}

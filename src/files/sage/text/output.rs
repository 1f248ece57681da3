//! The output that a file records.

/// What one script, prompt or cell printed.
#[derive(Debug, Default)]
pub(crate) struct Printed {
    pub(crate) text: String,
    /// False if it may stop early or run on into other text. Then only its start is compared.
    pub(crate) exact: bool,
    /// Whether prose may follow it at once, so that its start is compared if the whole does not match.
    pub(crate) may_run_on: bool,
    /// The report of the exception that ended the run.
    pub(crate) exception: Option<String>,
}

impl Printed {
    /// Splits a traceback from the output before it.
    pub(crate) fn new(text: &str, exact: bool) -> Self {
        let (text, mut at) = (&without_warnings(text), 0);
        for line in text.split_inclusive('\n') {
            let word = line.trim_start().split([':', ' ', '\n']).next().unwrap_or_default();
            let is_error = word.len() > 5 && (word.ends_with("Error") || word == "KeyboardInterrupt");
            if line.contains("Traceback (most recent call last)") || (is_error && line.starts_with(&format!("{word}:")))
            {
                let before = text[..at].trim_end().trim_end_matches('-').trim_end();
                let before = if before.is_empty() { String::new() } else { format!("{before}\n") };
                return Self { text: before, exact: false, may_run_on: false, exception: Some(text[at..].into()) };
            }
            at += line.len();
        }
        Self { text: text.into(), exact, may_run_on: false, exception: None }
    }

    /// Whether the exception is Sage's refusal of a point off a curve, or of a shared component.
    pub(crate) fn is_refusal(&self) -> bool {
        let words = self.exception.iter().flat_map(|text| text.split_whitespace()).collect::<Vec<_>>().join(" ");
        words.contains("must be a point in the intersection") || words.contains("must be proper and finite")
    }
}

/// The text without the lines that Sage's and Python's warnings add.
pub(super) fn without_warnings(text: &str) -> String {
    let mut in_warning = false;
    let mut is_warning = |line: &str| {
        let starts = line.starts_with("verbose 0 (")
            || (line.contains(':') && line.contains("Warning: ") && !line.starts_with("Warning"));
        let is_source = line.starts_with("  ") && line.contains(char::is_alphabetic);
        let continues = in_warning && (line.starts_with("See http") || is_source);
        in_warning = (starts && !line.starts_with("verbose")) || (continues && !is_source);
        starts || continues
    };
    text.split_inclusive('\n').filter(|line| !is_warning(line)).collect()
}

//! Functions, loops and branches, whose statements may run any number of times and so are passed over.

use super::shapes::words;
use super::statements::Statement;

const STARTS: &str = "function procedure proc intrinsic if try case repeat for while let begin";
const ENDS: [&str; 4] = ["end", "od", "fi", "until"];

/// The blocks that are open.
#[derive(Default)]
pub(super) struct Blocks {
    depth: usize,
    /// The indentation of a block that lasts, as in Python, while its lines are indented further.
    indent: Option<usize>,
}

/// Where a statement stands.
#[derive(PartialEq)]
pub(super) enum Place {
    Outside,
    Start,
    Inside,
}

impl Blocks {
    /// Takes in a statement of a file that assigns with `:=`, or does not.
    pub(super) fn pass(&mut self, statement: &Statement, defines: bool) -> Place {
        self.indent = self.indent.filter(|&indent| statement.indent > indent);
        let (text, was_open) = (&statement.value, self.is_open());
        if self.indent.is_some() || statement.target.is_empty() && text.ends_with(':') && !defines {
            self.indent.get_or_insert(statement.indent);
        } else if !text.starts_with(['[', '{']) {
            self.count(text, defines);
        }
        match (was_open, self.is_open()) {
            (true, _) => Place::Inside,
            (false, true) => Place::Start,
            (false, false) => Place::Outside,
        }
    }

    fn is_open(&self) -> bool {
        self.depth > 0 || self.indent.is_some()
    }

    fn count(&mut self, code: &str, defines: bool) {
        let mut previous = "";
        for (word, is_called) in code.split('"').step_by(2).flat_map(words) {
            // PARI's `for(…)` and Macaulay2's `for … do …` have no end.
            let is_endless =
                || !defines && (is_called || !previous.is_empty() || code.contains(" do") || code.contains(" then "));
            if ENDS.contains(&word) {
                self.depth = self.depth.saturating_sub(1);
            } else if word.len() > 1
                && STARTS.split(' ').any(|start| start == word)
                && previous != "end"
                && !is_endless()
            {
                self.depth += 1;
            }
            previous = word;
        }
    }
}
